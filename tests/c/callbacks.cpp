// Every search with a callback whose result has the type ANSWER. Only bool may pass without a warning.
#include <urted.hpp>

#include "example.h"

enum Verdict { STOP, GO_ON };

int main() {
    urted::Labels labels;
    const urted::Tree tree = *urted::Tree::parse("{a}", labels);
    const auto index = urted::Index::build(std::vector<urted_tree>(3, tree));
    const auto query = urted::Prepared::from_tree(tree);
    const urted_options options = urted_default_options();
    urted::Workspace workspace;
    // Each search has a copy, which ends it at its second result.
    const auto twice = [calls = 0](const urted_match &) mutable { return static_cast<ANSWER>(!calls++); };
    CHECK(*index->within(*query, workspace, options, twice) == 2);
    CHECK(*index->nearest(*query, 3, workspace, options, twice) == 2);
    CHECK(*index->join({}, workspace, options, twice) == 2);
    CHECK(*index->join_with(*index, {}, workspace, options, twice) == 2);
}

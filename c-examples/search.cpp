// Prepared trees and an index, in C++.
#include <urted.hpp>

#include "example.h"

int main() {
    urted::Labels labels;
    std::vector<urted::Tree> trees;
    for (const char *text : {"{{a}{b}{c}}", "{{b}{c}{a}}", "{{a}{b}{d}}", "{{x{y{z{w}}}}}"})
        trees.push_back(*urted::Tree::parse(text, labels));
    urted_options options = urted_default_options();
    options.max_distance = 1;
    const auto index = urted::Index::build(trees, options);
    const auto query = urted::Prepared::from_tree(*urted::Tree::parse("{{d}{a}{b}}", labels));
    const auto first = urted::Prepared::from_tree(trees[0]);
    CHECK(index && query && first);

    urted::Workspace workspace;
    CHECK(query->distance(*first, workspace)->distance == 1);
    CHECK(query->mapping(*first, workspace)->pairs.size() == 3);

    std::vector<std::size_t> nearest;
    auto status = index->nearest(*query, 2, workspace, options,
                                 [&](const urted_match &match) { nearest.push_back(match.b); });
    CHECK(status && nearest == std::vector<std::size_t>({2, 0}));

    // Each search gives the number of its results. Returning false ends it.
    const auto print = [](const urted_match &match) {
        printf("%zu to %zu: %g\n", match.a, match.b, match.distance);
    };
    CHECK(*index->within(*query, workspace, options, print) == 3);
    CHECK(*index->within(*query, workspace, options, [](auto &) { return false; }) == 1);
    CHECK(*index->join({}, workspace, options, print) == 3);

    const auto others = urted::Index::build(std::vector<urted_tree>{query->tree(), trees[3]});
    CHECK(*index->join_with(*others, {0, 2}, workspace, options, print) +
              *index->join_with(*others, {1, 2}, workspace, options, print) ==
          4);
}

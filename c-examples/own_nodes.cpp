// The classic rooted distance between trees of the program's own nodes.
#include <string>

#include <urted.hpp>

#include "example.h"

struct Node {
    std::string name;
    std::vector<Node> children;
};

int main() {
    const Node sum = {"+", {{"x", {}}, {"*", {{"2", {}}, {"y", {}}}}}};
    const Node difference = {"-", {{"x", {}}, {"y", {}}}};

    urted::Labels labels;
    const auto children = [](const Node &node) -> auto & { return node.children; };
    const auto label = [&](const Node &node) { return labels.intern(node.name); };
    const auto a = urted::Tree::from_nodes(sum, children, label);
    const auto b = urted::Tree::from_nodes(difference, children, label);
    CHECK(a && b);

    urted_options options = urted_default_options();
    options.flags = URTED_ROOTED;
    urted::Workspace workspace;
    CHECK(urted::distance(*a, *b, workspace, options)->distance == 3);

    // Edges are numbered as the nodes come in preorder, and the roots are the first.
    std::string matched;
    for (const urted_pair &pair : *urted::mapping(*a, *b, workspace, options)) {
        matched += *labels.text(a->edges[pair.a].label);
        matched += *labels.text(b->edges[pair.b].label);
        matched += ' ';
    }
    puts(matched.c_str());
    CHECK(matched == "+- xx yy ");
}

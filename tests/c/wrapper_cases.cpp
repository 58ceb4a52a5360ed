// The corners of the C++ wrapper: failed values, growth, and trees of the caller's nodes.
#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <iterator>
#include <memory>
#include <string>
#include <vector>

// The lower-case macros of <windows.h>. They follow the standard headers, which would undo them.
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define near
#define far
#define pascal __stdcall
#define small char
#define hyper __int64
#define interface struct

#include <urted.hpp>

#include "example.h"
#include "random_tree.h"

static bool same(const urted::Tree &a, const urted::Tree &b) {
    return a.edges.size() == b.edges.size() &&
           !memcmp(a.edges.data(), b.edges.data(), a.edges.size() * sizeof(urted_edge));
}

static void failed_values_are_refused() {
    urted::Labels labels;
    urted::Workspace workspace;
    const std::uint32_t cycle[] = {1, 0};
    const urted::Tree good = *urted::Tree::parse("{a}", labels);
    for (const urted::Tree &bad : {*urted::Tree::parse("{a", labels), *urted::Tree::from_parents(cycle, 2)}) {
        const auto result = urted::distance(bad, good, workspace);
        CHECK(result.status == URTED_ERROR_MALFORMED_TREE && std::isnan(result->distance));
        const auto mapping = urted::mapping(good, bad, workspace);
        CHECK(!mapping && mapping->pairs.empty() && !urted::script(good, good, *mapping));
        CHECK(urted::every_rooting(good, bad, workspace)->distances.empty());
        CHECK(!urted::workspace_needed(bad, good) && !urted::Index::build(std::array{good, bad}));
        const auto prepared = urted::Prepared::from_tree(bad);
        CHECK(!prepared && !prepared->distance(*prepared, workspace));
    }
    CHECK(urted::distance({}, urted::Tree{}, workspace)->distance == 0);

    urted::Prepared first = *urted::Prepared::from_tree(good), second = std::move(first);
    CHECK(second.distance(second, workspace) && !second.distance(first, workspace));
}

static void values_move_out() {
    urted::Labels labels;
    urted::Workspace workspace;
    auto tree = urted::Tree::parse("{{a}{b}}", labels);
    auto prepared = urted::Prepared::from_tree(*tree);
    auto index = urted::Index::build(std::array{*tree});
    auto mapping = urted::mapping(*tree, *tree, workspace);
    const urted_edge *edges = tree->edges.data();
    const urted_pair *pairs = mapping->pairs.data();

    const urted::Prepared query = std::move(*prepared);
    const urted::Index collection = std::move(*index);
    CHECK(query.get() && !prepared->get() && collection.get() && !index->get());
    // These would compile as copies too.
    CHECK(urted::Tree(std::move(*tree)).edges.data() == edges);
    CHECK(std::vector<urted_pair>(std::move(mapping->pairs)).data() == pairs);
}

static void molecules() {
    urted::Workspace workspace;
    const std::uint32_t none = URTED_NO_MATE, mates[] = {3, none, none, 0};
    // The options of a copy outlive the original.
    auto first = urted::Rna::from_preset();
    const urted::Rna rna = *first;
    first = {};
    CHECK(same(*rna.tree("GAAC", "(..)"), *rna.tree_from_mates("gaac", mates)));
    const auto a = rna.tree("GAAC", "(..)"), b = rna.tree("CGNA");
    CHECK(urted::distance(*a, *b, workspace, rna.options())->distance == 2);
    CHECK(rna.tree("GAAC", "").status == URTED_ERROR_LENGTH_MISMATCH);
    CHECK(rna.tree("GA-C").error.index == 2 && !urted::workspace_needed(*rna.tree("-"), *a));

    urted_rna_model model;
    TRY(urted_rna_model_init(&model, URTED_RNA_SEQUENCE));
    model.bond_cost = 3;
    CHECK(urted::distance(*a, *b, workspace, urted::Rna::from_model(model)->options())->distance == 6);
    model.bond_cost = -1;
    for (const auto &bad : {urted::Rna::from_model(model), urted::Rna::from_preset(99)})
        CHECK(!bad && urted::distance(*a, *a, workspace, bad->options()).status == URTED_ERROR_NULL);
}

static void temporaries_live_through_a_loop() {
    urted::Labels labels;
    urted::Workspace workspace;
    const auto tree = urted::Tree::parse("{{a}{b}{c}}", labels);
    double sum = 0;
    for (const urted_pair &pair : *urted::mapping(*tree, *tree, workspace)) sum += pair.b;
    CHECK(sum == 3);
    for (double distance : *urted::every_rooting(*tree, *tree, workspace)) sum += distance;
    CHECK(sum > 3);
}

static void labels_grow() {
    urted::Labels labels(0, 0);
    const urted_labels *table = labels.get();
    const std::string_view first = *labels.text(*labels.intern("first"));
    std::string text = "{";
    for (int i = 0; i < 3000; i++) text += "{label " + std::to_string(i) + "}";
    const auto tree = urted::Tree::parse(text + "}", labels);
    CHECK(tree && first == "first" && *labels.intern("first") == 3 && table == labels.get());
    for (std::uint32_t i = 0; i < 3000; i++)
        CHECK(tree->edges[i].label == 4 + i && *labels.text(4 + i) == "label " + std::to_string(i));
    CHECK(labels.text(3004).status == URTED_ERROR_UNKNOWN_LABEL);

    const std::string_view large = *labels.text(*labels.intern(std::string(500000, 'x')));
    CHECK(*labels.text(*labels.intern(large.substr(1))) == large.substr(1));
    urted::Labels copy = labels;
    CHECK(*copy.intern("first") == 3 && *copy.intern("") == URTED_LABEL_EMPTY);
}

static void workspaces_stay_small() {
    urted_options frugal = urted_default_options();
    frugal.flags = URTED_TRY_SMALL_WORKSPACE;
    std::uint64_t seed = 1;
    urted::Tree a{std::vector<urted_edge>(200)}, b = a;
    random_tree(&seed, RANDOM, 20, a.edges.data(), 200);
    random_tree(&seed, BINARY, 20, b.edges.data(), 200);
    urted::Workspace roomy, tight;
    CHECK(urted::mapping(a, b, tight, frugal)->result.distance == urted::distance(a, b, roomy)->distance);
    CHECK(tight.size() <= *urted::workspace_needed(a, b, frugal) && tight.size() < roomy.size());
    CHECK(urted::every_rooting(a, b, tight, frugal));

#ifndef URTED_LEAN
    // Only the search for similar trees fits these, after the workspace has grown for it.
    a.edges.resize(20000);
    random_tree(&seed, RANDOM, 20, a.edges.data(), 20000);
    b = a;
    for (std::size_t i = 0; i < 30; i++) b.edges[600 * i].label = 99;
    urted::Workspace linear;
    frugal.flags |= URTED_ROOTED;
    CHECK(urted::distance(a, b, linear, frugal)->distance == 30 && linear.size() < 200u << 20);
#endif
}

struct Binary {
    std::uint32_t label;
    Binary *left, *right;
};

struct Owned {
    const char *name;
    std::vector<std::unique_ptr<Owned>> children;
};

static void own_nodes() {
    urted::Labels labels;
    const auto number = [&](const char *text) { return *labels.intern(text); };
    const urted::Tree expected = *urted::Tree::parse("{r{a{b}}{c}}", labels);

    Binary b{number("b"), {}, {}}, c{number("c"), {}, {}}, a{number("a"), {}, &b};
    const Binary root{number("r"), &a, &c};
    CHECK(same(expected, *urted::Tree::from_nodes(
                             root, [](auto &node) { return std::array{node.left, node.right}; },
                             [](auto &node) { return node.label; })));
    CHECK(same(expected, *urted::Tree::from_nodes(
                             &root, [](auto node) { return std::array{node->left, node->right}; },
                             [](auto node) { return node->label; })));

    const std::vector<int> below[] = {{2, 3}, {}, {1}, {}};
    const char *const names[] = {"r", "b", "a", "c"};
    CHECK(same(expected, *urted::Tree::from_nodes(
                             0, [&](int node) { return below[node]; },
                             [&](int node) { return labels.intern(names[node]); })));

    // An unlabelled root keeps its edge too.
    Owned bare{"", {}};
    bare.children.emplace_back(new Owned{"a", {}});
    CHECK(same(*urted::Tree::parse("{{a}}", labels, URTED_FORMAT_AUTO, URTED_PARSE_ROOTED),
               *urted::Tree::from_nodes(
                   bare, [](const Owned &node) -> auto & { return node.children; },
                   [&](const Owned &node) { return labels.intern(node.name); })));

    // A bare root has no edge and no label, so its children may start anywhere.
    const auto leaves = [&](const char *letters) {
        return *urted::Tree::from_nodes(
            0, [](int node) { return node ? std::vector<int>{} : std::vector<int>{1, 2, 3}; },
            [&](int node) { return CHECK(node > 0), labels.intern({letters + node - 1, 1}); },
            urted::Root::bare);
    };
    urted::Workspace workspace;
    CHECK(urted::distance(leaves("abc"), leaves("bca"), workspace)->distance == 0);
    const auto without_stem = [&](const Binary &top) {
        return *urted::Tree::from_nodes(
            top, [](auto &node) { return std::array{node.left, node.right}; },
            [](auto &node) { return node.label; }, urted::Root::bare);
    };
    CHECK(same(without_stem(root), *urted::Tree::parse("{{a{b}}{c}}", labels)));
    CHECK(without_stem(c).edges.empty());

    const int depth = 200000;
    const auto path = urted::Tree::from_nodes(
        1, [&](int node) { return std::vector<int>(node < depth, node + 1); }, [](int) { return 7; });
    CHECK(path && path->edges.front().descendants == depth - 1);

    const auto unknown = urted::Tree::from_nodes(
        0, [&](int node) { return below[node]; },
        [](int node) { return urted::Expected<std::uint32_t>{0, node ? URTED_ERROR_LABELS_FULL : URTED_OK}; });
    CHECK(unknown.status == URTED_ERROR_LABELS_FULL && !urted::workspace_needed(*unknown, expected));
}

int main() {
    failed_values_are_refused();
    values_move_out();
    molecules();
    temporaries_live_through_a_loop();
    labels_grow();
    workspaces_stay_small();
    own_nodes();
}

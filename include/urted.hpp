// A thin C++17 wrapper of urted.h, which documents the options, results and status codes.
//
//     urted::Labels labels;
//     auto a = urted::Tree::parse("{{a}{b}{c}}", labels);
//     auto b = urted::Tree::parse("{{b}{c}{a}}", labels);
//     urted::Workspace workspace;
//     if (a && b)
//         if (auto result = urted::distance(*a, *b, workspace)) use(result->distance);
//
// Errors are values, so it works with -fno-exceptions. Only the standard containers can throw, on
// memory in proportion to a tree. distance() with a borrowed workspace allocates nothing. Every
// function takes a urted_tree as well as a Tree.

#ifndef URTED_HPP
#define URTED_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <iterator>
#include <memory>
#include <new>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "urted.h"

// Makes the compiler warn where a result outlives the object that it points into.
#if defined(__has_cpp_attribute)
#if __has_cpp_attribute(clang::lifetimebound)
#define URTED_BORROWS_ [[clang::lifetimebound]]
#endif
#endif
#ifndef URTED_BORROWS_
#define URTED_BORROWS_
#endif

namespace urted {

// A value, or the status that says why there is none. After an error the value is one that every
// function refuses: a tree that is malformed, a mapping with no outcome, a distance that is NaN.
//
// A loop keeps a temporary alive through `*`, and not through `->`:
//
//     for (auto &pair : *urted::mapping(a, b, workspace))        // safe
//     for (auto &pair : urted::mapping(a, b, workspace)->pairs)  // dangles before C++23
template <class T> struct [[nodiscard]] Expected {
    T value{};
    urted_status status = URTED_OK;
    urted_error error{};

    explicit operator bool() const noexcept { return status == URTED_OK; }
    const char *message() const noexcept { return urted_status_message(status); }
    const T &operator*() const & noexcept URTED_BORROWS_ { return value; }
    T &operator*() & noexcept URTED_BORROWS_ { return value; }
    T operator*() && noexcept { return std::move(value); }
    const T *operator->() const noexcept URTED_BORROWS_ { return &value; }
    T *operator->() noexcept URTED_BORROWS_ { return &value; }
};

namespace detail {
struct Comparison;
}

// The bytes that are enough for these two trees, with URTED_TRY_SMALL_WORKSPACE.
inline Expected<std::size_t>
workspace_needed(urted_tree a, urted_tree b,
                 const urted_options &options = urted_default_options()) noexcept {
    Expected<std::size_t> out;
    out.status = urted_workspace_needed(&a, &b, &options, &out.value, &out.error);
    return out;
}

// The memory that comparisons work in. One thread at a time may use it.
class Workspace {
  public:
    // Owns its memory, and grows to suit each comparison: to the size preferred for any trees of
    // those sizes, or with URTED_TRY_SMALL_WORKSPACE to what the two trees need, which for similar
    // trees is far less. It also takes that way when the system refuses it the larger size.
    Workspace() noexcept = default;
    // Borrows memory of any alignment and content, and never allocates.
    Workspace(void *memory, std::size_t size) noexcept
        : borrowed_(memory), size_(size), owns_(false) {}

    void *data() const noexcept { return owns_ ? owned_.get() : borrowed_; }
    std::size_t size() const noexcept { return data() ? size_ : 0; }

    // Whether it has so many bytes, after growing if it may and can.
    bool grow(std::size_t bytes) noexcept {
        if (size() >= bytes) return true;
        auto *memory = owns_ ? new (std::nothrow) unsigned char[bytes] : nullptr;
        if (!memory) return false;
        owned_.reset(memory);
        size_ = bytes;
        return true;
    }

    // Grows to the preferred size, or failing that the minimum. The comparisons do this themselves.
    void reserve(std::size_t a_edges, std::size_t b_edges, const urted_options &options) noexcept {
        std::size_t minimum = 0, preferred = 0;
        if (owns_) urted_workspace_size(a_edges, b_edges, &options, &minimum, &preferred);
        if (!grow(preferred)) grow(minimum);
    }

  private:
    friend struct detail::Comparison;

    std::unique_ptr<unsigned char[]> owned_;
    void *borrowed_ = nullptr;
    std::size_t size_ = 0;
    bool owns_ = true;
};

// The label table that trees share. It grows as labels are added.
class Labels {
  public:
    // With room at first for so many different labels, of `text_bytes` bytes in all.
    explicit Labels(std::size_t labels = 4096, std::size_t text_bytes = 65536)
        : memory_(static_cast<std::size_t>(URTED_LABELS_SIZE(labels, text_bytes))) {
        urted_labels_init(&table_, memory_.data(), memory_.size());
    }

    // For the urted_labels_ functions.
    urted_labels *get() noexcept {
        table_ = {memory_.data(), memory_.size()};
        return &table_;
    }

    // The label with this text, which is added if it is new.
    Expected<std::uint32_t> intern(std::string_view text) {
        // The text may be a view of the table itself, which the C function takes only if it is short.
        const std::vector<char> copy(text.size() > 256 ? text.begin() : text.end(), text.end());
        if (!copy.empty()) text = {copy.data(), copy.size()};
        Expected<std::uint32_t> out;
        do out.status = urted_labels_intern(get(), text.data(), text.size(), &out.value);
        while (out.status == URTED_ERROR_LABELS_FULL && grow());
        return out;
    }

    // The text of a label. It stays valid as long as the table does.
    Expected<std::string_view> text(std::uint32_t label) const noexcept {
        const urted_labels table = {const_cast<unsigned char *>(memory_.data()), memory_.size()};
        const char *start = nullptr;
        std::size_t length = 0;
        Expected<std::string_view> out;
        out.status = urted_labels_text(&table, label, &start, &length);
        if (out) out.value = {start, length};
        return out;
    }

  private:
    friend struct Tree;

    // Moves the labels, in their order, to a larger table. None is larger than 4 GiB.
    bool grow() {
        const std::size_t size = memory_.size(), most = UINT32_MAX;
        if (size >= most) return false;
        std::vector<unsigned char> memory(size > most / 2 ? most : 2 * size);
        urted_labels larger;
        urted_status status = urted_labels_init(&larger, memory.data(), memory.size());
        for (std::uint32_t label = 0, same; status == URTED_OK; label++) {
            const auto known = text(label);
            if (!known) break;
            status = urted_labels_intern(&larger, known->data(), known->size(), &same);
        }
        if (status != URTED_OK) return false;
        outgrown_.push_back(std::move(memory_));
        memory_ = std::move(memory);
        table_ = larger;
        return true;
    }

    std::vector<unsigned char> memory_;
    // Texts that were given out may still point into these.
    std::vector<std::vector<unsigned char>> outgrown_;
    urted_labels table_{};
};

// What becomes of the root in Tree::from_nodes().
enum class Root {
    // It gets an edge for its label, as a rooted comparison expects. In an unrooted one that edge is
    // one more leaf, which marks where the root's children start.
    stem,
    // It is only a vertex, like an unlabelled root in Tree::parse(), and its label is not asked for.
    bare,
};

// A tree that owns its edges.
struct Tree {
    std::vector<urted_edge> edges;

    operator urted_tree() const noexcept URTED_BORROWS_ { return {edges.data(), edges.size()}; }

    // A labelled root gets an edge of its own; an unlabelled one only with URTED_PARSE_ROOTED.
    static Expected<Tree> parse(std::string_view text, Labels &labels,
                                std::uint32_t format = URTED_FORMAT_AUTO, std::uint32_t flags = 0) {
        // An unknown format leaves no room, and urted_parse() reports it.
        std::size_t room = 0;
        urted_parse_room(text.data(), text.size(), format, &room, nullptr);
        return make(room, [&](auto... outputs) {
            urted_status status;
            do status = urted_parse(text.data(), text.size(), format, flags, labels.get(), outputs...);
            while (status == URTED_ERROR_LABELS_FULL && labels.grow());
            return status;
        });
    }

    // `labels` and `weights` have an entry for each vertex, or are null. The root has no edge, so
    // its entries are ignored; from_nodes() keeps the root's label.
    static Expected<Tree> from_parents(const std::uint32_t *parents, std::size_t vertices,
                                       const std::uint32_t *labels = nullptr,
                                       const double *weights = nullptr) {
        std::size_t room = (std::min<std::size_t>)(vertices, URTED_MAX_EDGES + 1);
        std::vector<unsigned char> scratch(
            static_cast<std::size_t>(URTED_BUILD_WORKSPACE_SIZE(room)));
        return make(room, [&](auto... outputs) {
            return urted_tree_from_parents(parents, vertices, labels, weights, scratch.data(),
                                           scratch.size(), outputs...);
        });
    }

    // A tree of your own nodes, of any depth. Each node gives its label to the edge above it, and
    // the root gets such an edge unless it is bare. Edges are numbered in preorder, from 0.
    //
    //     Tree::from_nodes(root, [](const Node &node) -> auto & { return node.children; },
    //                      [&](const Node &node) { return labels.intern(node.name); });
    //
    // `children_of` gives a range of nodes or of pointers to them, of which null ones are skipped.
    // `label_of` gives a number, or what Labels::intern() does.
    template <class Node, class ChildrenOf, class LabelOf>
    static Expected<Tree> from_nodes(const Node &root, ChildrenOf children_of, LabelOf label_of,
                                     Root kind = Root::stem) {
        // A node whose children are being added. A deque keeps it, and so its iterator, in place.
        struct Open {
            Open(ChildrenOf &below, const Node &node, std::size_t place)
                : children(below(node)), next(std::begin(children)), edge(place) {}
            std::invoke_result_t<ChildrenOf &, const Node &> children;
            decltype(std::begin(children)) next;
            std::size_t edge;
        };
        std::deque<Open> open;
        Expected<Tree> out;
        std::vector<urted_edge> &made = out.value.edges;
        const auto add = [&](const Node &node) {
            const auto number = static_cast<std::uint32_t>(made.size());
            const Expected<std::uint32_t> label = as_label(label_of(node));
            out.status = number < URTED_MAX_EDGES ? label.status : URTED_ERROR_TOO_MANY_EDGES;
            made.push_back({1, label.value, 0, number, number + 1});
            open.emplace_back(children_of, node, number);
        };
        if (kind == Root::stem) add(root);
        else open.emplace_back(children_of, root, SIZE_MAX);
        while (out && !open.empty()) {
            Open &top = open.back();
            if (top.next == std::end(top.children)) {
                const auto below = static_cast<std::uint32_t>(made.size() - top.edge - 1);
                if (top.edge != SIZE_MAX) made[top.edge].descendants = below;
                open.pop_back();
                // The iterator moves only now, since the node that it gave may live inside it.
                if (!open.empty()) ++open.back().next;
            } else if constexpr (!std::is_convertible_v<decltype(*top.next), const Node &>) {
                *top.next ? add(**top.next) : void(++top.next);
            } else if constexpr (std::is_pointer_v<Node>) {
                *top.next ? add(*top.next) : void(++top.next);
            } else {
                add(*top.next);
            }
        }
        if (!out) out.value = refused();
        return out;
    }

  private:
    friend class Rna;

    static Expected<std::uint32_t> as_label(Expected<std::uint32_t> label) { return label; }
    template <class Number> static Expected<std::uint32_t> as_label(Number label) {
        return {static_cast<std::uint32_t>(label)};
    }

    // Its one edge claims descendants, so it is URTED_ERROR_MALFORMED_TREE to every function.
    static Tree refused() { return {{urted_edge{0, 0, UINT32_MAX, 0, 0}}}; }

    template <class Maker> static Expected<Tree> make(std::size_t room, Maker maker) {
        Expected<Tree> out;
        urted_tree tree{};
        out.value.edges.resize(room);
        out.status = maker(out.value.edges.data(), room, &tree, &out.error);
        if (out) out.value.edges.resize(tree.count);
        else out.value = refused();
        return out;
    }
};

// RNA with its sequence: the costs of one model, and the trees that go with them.
//
//     const auto rna = urted::Rna::from_preset();
//     auto a = rna->tree("GGGAAACCC", "(((...)))"), b = rna->tree("AACCCGGGA", "...(())..");
//     auto result = urted::distance(*a, *b, workspace, rna->options());
class Rna {
  public:
    // `flags` is 0 or URTED_RNA_UNAMBIGUOUS.
    static Expected<Rna> from_model(const urted_rna_model &model, std::uint32_t flags = 0) {
        Expected<Rna> out;
        out.value.model_ = model;
        Costs &costs = *(out.value.costs_ = std::make_shared<Costs>());
        out.status = urted_rna_cost_table(&model, flags, costs.values, URTED_RNA_COSTS, &costs.table,
                                          &out.error);
        return out;
    }

    static Expected<Rna> from_preset(std::uint32_t preset = URTED_RNA_SEQUENCE,
                                     std::uint32_t flags = 0) {
        urted_rna_model model;
        const urted_status status = urted_rna_model_init(&model, preset);
        return status == URTED_OK ? from_model(model, flags) : Expected<Rna>{{}, status};
    }

    // `others` with these costs. They point into this object, or a copy of it.
    urted_options options(urted_options others = urted_default_options()) const noexcept
        URTED_BORROWS_ {
        others.costs = URTED_COSTS_TABLE;
        others.cost_table = costs_ ? &costs_->table : nullptr;
        return others;
    }

    // Without a structure the molecule has no pairs. Base i has the edge number i.
    Expected<Tree> tree(std::string_view sequence, std::string_view structure = {}) const {
        return Tree::make(room_for(sequence), [&](auto... outputs) {
            return urted_tree_from_rna(sequence.data(), sequence.size(), structure.data(),
                                       structure.size(), &model_, outputs...);
        });
    }

    // `mates` has an entry for each base: the place of its mate, or URTED_NO_MATE.
    Expected<Tree> tree_from_mates(std::string_view sequence, const std::uint32_t *mates) const {
        return Tree::make(room_for(sequence), [&](auto... outputs) {
            return urted_tree_from_rna_mates(sequence.data(), sequence.size(), mates, &model_,
                                             outputs...);
        });
    }

  private:
    struct Costs {
        double values[URTED_RNA_COSTS];
        urted_cost_table table;
    };

    // A longer sequence is refused before any edge is written.
    static std::size_t room_for(std::string_view sequence) noexcept {
        return sequence.size() <= URTED_MAX_EDGES ? 2 * sequence.size() : 0;
    }

    urted_rna_model model_{};
    std::shared_ptr<Costs> costs_;
};

// A range of its pairs.
struct Mapping {
    urted_result result;
    std::vector<urted_pair> pairs;

    auto begin() const noexcept { return pairs.begin(); }
    auto end() const noexcept { return pairs.end(); }
};

// A range of its distances.
struct Rootings {
    urted_result result;
    std::vector<double> distances;

    auto begin() const noexcept { return distances.begin(); }
    auto end() const noexcept { return distances.end(); }
};

// No part of the interface.
namespace detail {

struct Comparison {
    urted_tree a, b;
    Workspace &workspace;
    const urted_options &options;

    // Makes `call(options, memory, size)` in enough memory, if the workspace may and can grow to it.
    template <class Call> urted_status run(const urted_error &error, Call call) const {
        const auto attempt = [&](const urted_options &with) {
            return call(&with, workspace.data(), workspace.size());
        };
        if (!workspace.owns_) return attempt(options);
        if (!(options.flags & URTED_TRY_SMALL_WORKSPACE)) {
            workspace.reserve(a.count, b.count, options);
            urted_status status = attempt(options);
            // Two of the algorithms can need more for every rooting than for a distance.
            if (status == URTED_ERROR_WORKSPACE_TOO_SMALL && workspace.grow(error.needed))
                status = attempt(options);
            if (!lacks_memory(status)) return status;
        }
        urted_options frugal = options;
        frugal.size = sizeof frugal;
        frugal.flags |= URTED_TRY_SMALL_WORKSPACE;
        // Similar trees need only linear memory, so start there and grow by steps.
        const auto needed = workspace_needed(a, b, frugal);
        const std::size_t most = needed ? *needed : SIZE_MAX;
        const auto step_to = [&](std::size_t bytes) { return bytes < most / 4 ? bytes : most; };
        if (needed || lacks_memory(needed.status))
            workspace.grow(step_to(512 * (a.count + b.count) + 65536));
        for (;;) {
            const urted_status status = attempt(frugal);
            const std::size_t size = workspace.size();
            const std::size_t next = size < most ? step_to(size < most / 4 ? 4 * size : most) : error.needed;
            if (!lacks_memory(status) || next <= size || !workspace.grow(next)) return status;
        }
    }

    static bool lacks_memory(urted_status status) noexcept {
        return status == URTED_ERROR_WORKSPACE_TOO_SMALL || status == URTED_ERROR_SIZE_OVERFLOW;
    }

    // `function` is the C function that takes `x` and `y`: plain trees or prepared ones.
    template <class Function, class Operand>
    Expected<urted_result> distance(Function function, Operand x, Operand y) const noexcept {
        Expected<urted_result> out;
        out.status = run(out.error, [&](auto... with) {
            return function(x, y, with..., &out.value, &out.error);
        });
        return out;
    }

    template <class Function, class Operand>
    Expected<Mapping> mapping(Function function, Operand x, Operand y) const {
        Expected<Mapping> out;
        std::vector<urted_pair> &pairs = out.value.pairs;
        pairs.resize((std::min)(a.count, b.count));
        out.status = run(out.error, [&](auto... with) {
            return function(x, y, with..., pairs.data(), pairs.size(), &out.value.result, &out.error);
        });
        pairs.resize(out.value.result.pair_count);
        return out;
    }
};

// A C handle and the memory that it lives in.
template <class Handle> class Owner {
  public:
    // For the C functions. It is null after an error or a move, and they refuse that.
    const Handle *get() const noexcept { return memory_ ? handle_ : nullptr; }

  protected:
    // Memory that cannot be had is reported by `make(memory, size, &handle)` as too small.
    template <class Make> urted_status own(std::size_t bytes, Make make) noexcept {
        memory_.reset(new (std::nothrow) unsigned char[bytes]);
        return make(memory_.get(), memory_ ? bytes : 0, &handle_);
    }

  private:
    std::unique_ptr<unsigned char[]> memory_;
    const Handle *handle_ = nullptr;
};

// Whether a search's callback returns a number, as C's do, where a bool or nothing is expected.
template <class Found, class Answer = std::decay_t<std::invoke_result_t<Found &, const urted_match &>>>
inline constexpr bool returns_number =
    (std::is_arithmetic_v<Answer> || std::is_enum_v<Answer>) && !std::is_same_v<Answer, bool>;
template <class Found> using IfNumber = std::enable_if_t<returns_number<Found>, int>;
template <class Found> using UnlessNumber = std::enable_if_t<!returns_number<Found>, int>;

} // namespace detail

inline Expected<urted_result>
distance(urted_tree a, urted_tree b, Workspace &workspace,
         const urted_options &options = urted_default_options()) noexcept {
    return detail::Comparison{a, b, workspace, options}.distance(urted_distance, &a, &b);
}

inline Expected<Mapping> mapping(urted_tree a, urted_tree b, Workspace &workspace,
                                 const urted_options &options = urted_default_options()) {
    return detail::Comparison{a, b, workspace, options}.mapping(urted_mapping, &a, &b);
}

inline Expected<Rootings> every_rooting(urted_tree a, urted_tree b, Workspace &workspace,
                                        const urted_options &options = urted_default_options()) {
    Expected<Rootings> out;
    std::vector<double> &distances = out.value.distances;
    distances.resize((std::max<std::size_t>)(2 * b.count, 1));
    out.status = detail::Comparison{a, b, workspace, options}.run(out.error, [&](auto... with) {
        return urted_every_rooting(&a, &b, with..., distances.data(), distances.size(),
                                   &out.value.result, &out.error);
    });
    if (!out) distances.clear();
    return out;
}

// The steps of a mapping that was made with these options.
inline Expected<std::vector<urted_step>>
script(urted_tree a, urted_tree b, const Mapping &mapping,
       const urted_options &options = urted_default_options()) {
    Expected<std::vector<urted_step>> out;
    std::vector<unsigned char> scratch(
        static_cast<std::size_t>(URTED_SCRIPT_WORKSPACE_SIZE(a.count, b.count)));
    urted_result result = mapping.result;
    result.pair_count = static_cast<std::uint32_t>(mapping.pairs.size());
    std::size_t count = 0;
    out.value.resize(a.count + b.count + 1);
    out.status =
        urted_script(&a, &b, &options, scratch.data(), scratch.size(), mapping.pairs.data(),
                     &result, out.value.data(), out.value.size(), &count, &out.error);
    out.value.resize(count);
    return out;
}

// A copy of a tree that is ready for many comparisons. Any number of threads may use it at once.
class Prepared : public detail::Owner<urted_prepared> {
  public:
    static Expected<Prepared> from_tree(urted_tree tree) noexcept {
        Expected<Prepared> out;
        std::size_t bytes = 0;
        urted_prepared_size(tree.count, &bytes);
        out.status = out.value.own(
            bytes, [&](auto... outputs) { return urted_prepare(&tree, outputs..., &out.error); });
        return out;
    }

    urted_tree tree() const noexcept URTED_BORROWS_ { return urted_prepared_tree(get()); }

    Expected<urted_result>
    distance(const Prepared &other, Workspace &workspace,
             const urted_options &options = urted_default_options()) const noexcept {
        return detail::Comparison{tree(), other.tree(), workspace, options}.distance(
            urted_prepared_distance, get(), other.get());
    }

    Expected<Mapping> mapping(const Prepared &other, Workspace &workspace,
                              const urted_options &options = urted_default_options()) const {
        return detail::Comparison{tree(), other.tree(), workspace, options}.mapping(
            urted_prepared_mapping, get(), other.get());
    }
};

// One of the shares of a join, for a thread or an MPI rank. The default is the whole.
struct Part {
    std::size_t number = 0, count = 1;
};

// An index over copies of a collection's trees. Any number of threads may search it at once.
//
// A search takes its bound from the options' `max_distance`. It passes each urted_match to `found`,
// which may return false to end it and must not throw. Its value is the number of those calls.
class Index : public detail::Owner<urted_index> {
  public:
    // `trees` is a range of Tree or of urted_tree. The index is fastest for these options.
    template <class Trees>
    static Expected<Index> build(const Trees &trees,
                                 const urted_options &options = urted_default_options()) {
        const std::vector<urted_tree> list(std::begin(trees), std::end(trees));
        Expected<Index> out;
        std::size_t bytes = 0;
        urted_index_size(list.data(), list.size(), &bytes);
        out.status = out.value.own(bytes, [&](auto... outputs) {
            return urted_index_build(list.data(), list.size(), &options, outputs..., &out.error);
        });
        return out;
    }

    std::size_t most_edges() const noexcept { return urted_index_most_edges(get()); }

    template <class Found, detail::UnlessNumber<Found> = 0>
    Expected<std::size_t> within(const Prepared &query, Workspace &workspace,
                                 const urted_options &options, Found found) const {
        return search(query.tree().count, workspace, options, found, urted_index_within, query.get());
    }

    template <class Found, detail::UnlessNumber<Found> = 0>
    Expected<std::size_t> nearest(const Prepared &query, std::size_t count, Workspace &workspace,
                                  const urted_options &options, Found found) const {
        return search(query.tree().count, workspace, options, found, urted_index_nearest,
                      query.get(), count);
    }

    template <class Found, detail::UnlessNumber<Found> = 0>
    Expected<std::size_t> join(Part part, Workspace &workspace, const urted_options &options,
                               Found found) const {
        return search(most_edges(), workspace, options, found, urted_index_join, part.number,
                      part.count);
    }

    template <class Found, detail::UnlessNumber<Found> = 0>
    Expected<std::size_t> join_with(const Index &queries, Part part, Workspace &workspace,
                                    const urted_options &options, Found found) const {
        return search(queries.most_edges(), workspace, options, found, urted_index_join_with,
                      queries.get(), part.number, part.count);
    }

    // The same, with a warning. It is on the overloads since none is shown from inside a system header.
#define URTED_WARNS_OF_A_NUMBER_                                                                     \
    template <class Found, detail::IfNumber<Found> = 0>                                              \
    [[deprecated("a callback's 0 ends the search in C++, but goes on in C: return bool or nothing")]]

    URTED_WARNS_OF_A_NUMBER_ Expected<std::size_t>
    within(const Prepared &query, Workspace &workspace, const urted_options &options, Found found) const {
        return within(query, workspace, options, as_bool(found));
    }

    URTED_WARNS_OF_A_NUMBER_ Expected<std::size_t>
    nearest(const Prepared &query, std::size_t count, Workspace &workspace,
            const urted_options &options, Found found) const {
        return nearest(query, count, workspace, options, as_bool(found));
    }

    URTED_WARNS_OF_A_NUMBER_ Expected<std::size_t>
    join(Part part, Workspace &workspace, const urted_options &options, Found found) const {
        return join(part, workspace, options, as_bool(found));
    }

    URTED_WARNS_OF_A_NUMBER_ Expected<std::size_t>
    join_with(const Index &queries, Part part, Workspace &workspace, const urted_options &options,
              Found found) const {
        return join_with(queries, part, workspace, options, as_bool(found));
    }

#undef URTED_WARNS_OF_A_NUMBER_

  private:
    template <class Found> static auto as_bool(Found &found) {
        return [&found](const urted_match &match) { return static_cast<bool>(found(match)); };
    }

    template <class Found, class Function, class... Arguments>
    Expected<std::size_t> search(std::size_t query_edges, Workspace &workspace,
                                 const urted_options &options, Found &found, Function function,
                                 Arguments... arguments) const {
        std::size_t minimum = 0, preferred = 0;
        urted_index_workspace_size(get(), query_edges, &options, &minimum, &preferred);
        if (!workspace.grow(preferred)) workspace.grow(minimum);

        Expected<std::size_t> out;
        auto goes_on = [&](const urted_match &match) -> bool {
            out.value++;
            if constexpr (std::is_void_v<decltype(found(match))>) return found(match), true;
            else return found(match);
        };
        using GoesOn = decltype(goes_on);
        const auto pass_on = [](void *context, const urted_match *match) noexcept -> std::int32_t {
            return !(*static_cast<GoesOn *>(context))(*match);
        };
        out.status = function(get(), arguments..., &options, workspace.data(), workspace.size(),
                              pass_on, &goes_on, &out.error);
        return out;
    }
};

} // namespace urted

#undef URTED_BORROWS_

#endif // URTED_HPP

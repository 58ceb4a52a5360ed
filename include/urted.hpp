// A thin C++17 wrapper of urted.h, which documents the options, results and status codes.
//
//     urted::Labels labels;
//     auto a = urted::Tree::parse("{{a}{b}{c}}", labels);
//     auto b = urted::Tree::parse("{{b}{c}{a}}", labels);
//     urted::Workspace workspace;
//     if (a && b)
//         if (auto result = urted::distance(*a, *b, workspace)) use(result->distance);
//
// Errors are values, so it works with -fno-exceptions. Only std::vector can throw, on memory in
// proportion to a tree. distance() with a borrowed workspace allocates nothing. Every function
// takes a urted_tree as well as a Tree.

#ifndef URTED_HPP
#define URTED_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <string_view>
#include <utility>
#include <vector>

#include "urted.h"

namespace urted {

// A value, or the status that says why there is none. The value means nothing after an error.
template <class T> struct [[nodiscard]] Expected {
    T value{};
    urted_status status = URTED_OK;
    urted_error error{};

    explicit operator bool() const noexcept { return status == URTED_OK; }
    const char *message() const noexcept { return urted_status_message(status); }
    const T &operator*() const & noexcept { return value; }
    T operator*() && noexcept { return std::move(value); }
    const T *operator->() const noexcept { return &value; }
};

// The memory that comparisons work in. One thread at a time may use it.
class Workspace {
  public:
    // Owns its memory, and grows to suit each comparison.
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

    // Grows to the preferred size, or failing that the minimum. Where neither can be had, the
    // comparison itself reports URTED_ERROR_WORKSPACE_TOO_SMALL.
    void reserve(std::size_t a_edges, std::size_t b_edges, const urted_options &options) noexcept {
        std::size_t minimum = 0, preferred = 0;
        if (owns_) urted_workspace_size(a_edges, b_edges, &options, &minimum, &preferred);
        if (!grow(preferred)) grow(minimum);
    }

  private:
    std::unique_ptr<unsigned char[]> owned_;
    void *borrowed_ = nullptr;
    std::size_t size_ = 0;
    bool owns_ = true;
};

// The label table that parsed trees share.
class Labels {
  public:
    // With room for so many different labels, of `text_bytes` bytes in all.
    explicit Labels(std::size_t labels = 4096, std::size_t text_bytes = 65536)
        : memory_(static_cast<std::size_t>(URTED_LABELS_SIZE(labels, text_bytes))) {
        urted_labels_init(&table_, memory_.data(), memory_.size());
    }

    // For the urted_labels_ functions.
    urted_labels *get() noexcept {
        table_ = {memory_.data(), memory_.size()};
        return &table_;
    }

  private:
    std::vector<unsigned char> memory_;
    urted_labels table_{};
};

// A tree that owns its edges.
struct Tree {
    std::vector<urted_edge> edges;

    operator urted_tree() const noexcept { return {edges.data(), edges.size()}; }

    static Expected<Tree> parse(std::string_view text, Labels &labels,
                                std::uint32_t format = URTED_FORMAT_AUTO, std::uint32_t flags = 0) {
        // An unknown format leaves no room, and urted_parse() reports it.
        std::size_t room = 0;
        urted_parse_room(text.data(), text.size(), format, &room, nullptr);
        return make(room, [&](auto... outputs) {
            return urted_parse(text.data(), text.size(), format, flags, labels.get(), outputs...);
        });
    }

    // `labels` and `weights` have an entry for each vertex, or are null.
    static Expected<Tree> from_parents(const std::uint32_t *parents, std::size_t vertices,
                                       const std::uint32_t *labels = nullptr,
                                       const double *weights = nullptr) {
        std::size_t room = std::min<std::size_t>(vertices, URTED_MAX_EDGES + 1);
        std::vector<unsigned char> scratch(
            static_cast<std::size_t>(URTED_BUILD_WORKSPACE_SIZE(room)));
        return make(room, [&](auto... outputs) {
            return urted_tree_from_parents(parents, vertices, labels, weights, scratch.data(),
                                           scratch.size(), outputs...);
        });
    }

  private:
    template <class Maker> static Expected<Tree> make(std::size_t room, Maker maker) {
        Expected<Tree> out;
        urted_tree tree{};
        out.value.edges.resize(room);
        out.status = maker(out.value.edges.data(), room, &tree, &out.error);
        out.value.edges.resize(out ? tree.count : 0);
        return out;
    }
};

struct Mapping {
    urted_result result;
    std::vector<urted_pair> pairs;
};

struct Rootings {
    urted_result result;
    std::vector<double> distances;
};

inline Expected<urted_result>
distance(urted_tree a, urted_tree b, Workspace &workspace,
         const urted_options &options = urted_default_options()) noexcept {
    Expected<urted_result> out;
    workspace.reserve(a.count, b.count, options);
    out.status = urted_distance(&a, &b, &options, workspace.data(), workspace.size(), &out.value,
                                &out.error);
    return out;
}

inline Expected<Mapping> mapping(urted_tree a, urted_tree b, Workspace &workspace,
                                 const urted_options &options = urted_default_options()) {
    Expected<Mapping> out;
    auto &[result, pairs] = out.value;
    pairs.resize(std::min(a.count, b.count));
    workspace.reserve(a.count, b.count, options);
    out.status = urted_mapping(&a, &b, &options, workspace.data(), workspace.size(), pairs.data(),
                               pairs.size(), &result, &out.error);
    pairs.resize(result.pair_count);
    return out;
}

inline Expected<Rootings> every_rooting(urted_tree a, urted_tree b, Workspace &workspace,
                                        const urted_options &options = urted_default_options()) {
    Expected<Rootings> out;
    auto &[result, distances] = out.value;
    distances.resize(std::max<std::size_t>(2 * b.count, 1));
    workspace.reserve(a.count, b.count, options);
    // Two of the algorithms can need more here than for a distance.
    do {
        out.status = urted_every_rooting(&a, &b, &options, workspace.data(), workspace.size(),
                                         distances.data(), distances.size(), &result, &out.error);
    } while (out.status == URTED_ERROR_WORKSPACE_TOO_SMALL && workspace.size() < out.error.needed &&
             workspace.grow(out.error.needed));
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

} // namespace urted

#endif // URTED_HPP

// The C++ wrapper, with a workspace of its own and a borrowed one. It needs no exceptions.
#include <urted.hpp>

#include "example.h"

int main() {
    urted::Labels labels;
    auto a = urted::Tree::parse("{{a}{b}{c{d}}}", labels);
    auto b = urted::Tree::parse("(b,(e)c,a);", labels);
    CHECK(a && b);

    urted::Workspace owned;
    auto mapping = urted::mapping(*a, *b, owned);
    CHECK(mapping && mapping->result.distance == 1 && mapping->pairs.size() == 4);
    for (const urted_pair &pair : mapping->pairs) printf("A%u matches B%u\n", pair.a, pair.b);

    auto steps = urted::script(*a, *b, *mapping);
    CHECK(steps && steps->size() == 1 && steps->front().kind == URTED_STEP_RELABEL);

    urted::Workspace moved = std::move(owned);
    auto rootings = urted::every_rooting(*a, *b, moved);
    CHECK(rootings && rootings->distances.size() == 8);
    CHECK(rootings->distances[mapping->result.rooting] == 1);

    static unsigned char memory[URTED_WORKSPACE_SIZE(4, 4)];
    urted::Workspace borrowed(memory, sizeof memory);
    const std::uint32_t parents[] = {URTED_NO_PARENT, 0, 0};
    auto plain = urted::Tree::from_parents(parents, 3);
    urted_options options = urted_default_options();
    options.flags = URTED_ROOTED;
    auto result = urted::distance(*a, *plain, borrowed, options);
    CHECK(plain && result && result->distance == 4 && borrowed.data() == memory);

    urted::Workspace cramped(memory, 8);
    auto refused = urted::distance(*a, *b, cramped);
    printf("%s: %zu bytes are needed\n", refused.message(), refused.error.needed);
    CHECK(refused.status == URTED_ERROR_WORKSPACE_TOO_SMALL && refused.error.needed > 8);

    auto broken = urted::Tree::parse("{a}}", labels);
    CHECK(!broken && broken.error.column == 4);
}

// Safe uses of temporaries, and with LOOP or VIEW defined the unsafe ones, which must draw a warning.
#include <urted.hpp>

unsigned loop(urted_tree a, urted_tree b, urted::Workspace &workspace) {
    unsigned sum = 0;
#ifdef LOOP
    for (auto &pair : urted::mapping(a, b, workspace)->pairs) sum += pair.a;
#else
    for (auto &pair : *urted::mapping(a, b, workspace)) sum += pair.a;
#endif
    return sum + urted::mapping(a, b, workspace)->result.rooting;
}

double view(urted::Labels &labels, urted::Workspace &workspace) {
#ifdef VIEW
    const urted_tree tree = *urted::Tree::parse("{a}", labels);
#else
    const urted::Tree tree = *urted::Tree::parse("{a}", labels);
#endif
    return urted::distance(tree, *urted::Tree::parse("{b}", labels), workspace)->distance;
}

/* What a phrase's sense costs in a slot. */
#include "matcher.h"

static ww_sense read_sense(Matcher *m, uint32_t number) {
    ww_sense sense;
    if (ww_index_sense(m->layers[0], number, &sense)) ww_fail(m, WW_CORRUPT);
    return sense;
}

/* Parents come before their children, so the later of two nodes cannot be the other's ancestor. */
static uint32_t lowest_common_node(Matcher *m, uint32_t one, uint32_t other) {
    while (one != other) {
        if (one > other) one = read_sense(m, one).parent;
        else other = read_sense(m, other).parent;
    }
    return one;
}

static uint32_t compute_cost(Matcher *m, const Position *slot, uint32_t sense) {
    ww_element element = {.first_class = slot->first_class, .class_count = slot->class_count};
    uint32_t least = WW_NEVER;
    for (uint32_t i = 0; i < element.class_count; i++) {
        uint32_t class;
        if (ww_index_class(m->layers[slot->layer], &element, i, &class)) ww_fail(m, WW_CORRUPT);
        class = known_sense(m, class);
        uint32_t common = lowest_common_node(m, class, sense);
        if (common == class) return 0;
        uint32_t cost = slot->strict ? WW_NEVER : read_sense(m, common).alter_cost;
        if (cost < least) least = cost;
    }
    return least;
}

uint32_t ww_class_cost(Matcher *m, const Position *slot, uint32_t sense) {
    if (slot->class_count == 0) return 0;
    if (!m->class_cache) m->class_cache = ww_allocate(m, CLASS_CACHE_SIZE, sizeof(ClassCost));
    uint32_t layer = slot->layer;
    uint32_t hash = (slot->first_class * 2 + slot->strict) * 0x9E3779B1u + sense * 0x85EBCA6Bu + layer * 0xC2B2AE35u;
    ClassCost *cached = &m->class_cache[(hash >> 16) % CLASS_CACHE_SIZE];
    if (cached->sense != sense || cached->first_class != slot->first_class || cached->layer != layer ||
        cached->class_count != slot->class_count || cached->strict != slot->strict) {
        uint16_t cost = (uint16_t)compute_cost(m, slot, sense);
        *cached = (ClassCost){layer, slot->first_class, sense, slot->class_count, cost, slot->strict};
    }
    return cached->cost;
}

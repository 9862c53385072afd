/* Lists the derivations of a state in order of cost, working out each only when it is asked for.
 *
 * The one after a given derivation either uses another arc, or is an earlier one with one of its two
 * parts replaced by that part's own successor. Parts are strictly smaller, so unary cycles are harmless.
 */
#include "matcher.h"

/* Bounds the stack. Deeper parts keep their best derivation, so the best cover is never affected. */
enum { MAX_DEPTH = 1000 };

static uint32_t new_derivation(Matcher *m, uint32_t state, uint32_t arc, uint32_t cost, uint32_t previous,
                               uint32_t child, uint32_t rivals) {
    PUSH(m, m->derivations, (Derivation){state, arc, cost, .previous = previous, .child = child, .next = NONE,
                                         .rivals = rivals, .phrase = NONE});
    return m->derivations.count - 1;
}

uint32_t ww_best_derivation(Matcher *m, uint32_t state) {
    if (!m->best_derivation) m->best_derivation = ww_allocate(m, m->states.count, sizeof(uint32_t));
    if (!m->best_derivation[state]) {
        const State *found = &m->states.at[state];
        m->best_derivation[state] = 1 + new_derivation(m, state, found->first_arc, found->cost, NONE, NONE, NONE);
    }
    return m->best_derivation[state] - 1;
}

uint32_t ww_previous_of(Matcher *m, uint32_t derivation) {
    const Derivation *whole = &m->derivations.at[derivation];
    uint32_t state = m->arcs.at[whole->arc].previous;
    return whole->previous != NONE || state == NONE ? whole->previous : ww_best_derivation(m, state);
}

uint32_t ww_child_of(Matcher *m, uint32_t derivation) {
    const Derivation *whole = &m->derivations.at[derivation];
    const Arc *arc = &m->arcs.at[whole->arc];
    return whole->child != NONE || !has_child(arc->op) ? whole->child : ww_best_derivation(m, arc->item);
}

/* The most that a derivation of this state may cost. */
static uint64_t cost_ceiling(const Matcher *m, const State *state) {
    if (m->search->beam < 0 || (state->kind != PHRASE && state->kind != ANY_SENSE)) return MAX_COST;
    uint32_t span = m->first_span[(uint32_t)state->start * WW_MAX_CATEGORIES + state->label];
    while (m->spans.at[span].end != state->end) span = m->spans.at[span].next;
    return (uint64_t)m->spans.at[span].cost + (uint32_t)m->search->beam;
}

static uint32_t successor(Matcher *m, uint32_t derivation, uint32_t depth);

/* Adds to the rivals the derivation that is `whole` with the next best child, or previous part. */
static uint32_t vary(Matcher *m, const Derivation *whole, uint32_t part, bool is_child, uint32_t rivals,
                     uint32_t depth) {
    uint32_t other = part == NONE ? NONE : successor(m, part, depth + 1);
    if (other == NONE) return rivals;
    uint64_t cost = (uint64_t)whole->cost - m->derivations.at[part].cost + m->derivations.at[other].cost;
    if (cost >= MAX_COST) return rivals;
    return new_derivation(m, whole->state, whole->arc, (uint32_t)cost, is_child ? whole->previous : other,
                          is_child ? other : whole->child, rivals);
}

static uint32_t successor(Matcher *m, uint32_t derivation, uint32_t depth) {
    const Derivation last = m->derivations.at[derivation];
    if (last.next_is_known || depth > MAX_DEPTH) return last.next;
    m->derivations.at[derivation].next_is_known = true;
    const State *state = &m->states.at[last.state];
    if (last.rank + 1 >= (uint32_t)(state->kind == COVER ? m->search->k : m->search->k_per_state)) return NONE;

    uint32_t rivals = last.rivals, next_arc = m->arcs.at[last.arc].next;
    if (last.previous == NONE && last.child == NONE && next_arc != NONE)
        rivals = new_derivation(m, last.state, next_arc, m->arcs.at[next_arc].cost, NONE, NONE, rivals);
    rivals = vary(m, &last, ww_child_of(m, derivation), true, rivals, depth);
    /* Only beside the best child, so that each pair of parts arises once. */
    if (last.child == NONE) rivals = vary(m, &last, ww_previous_of(m, derivation), false, rivals, depth);
    if (rivals == NONE) return NONE;

    Derivation *all = m->derivations.at;
    uint32_t *cheapest = &rivals;
    for (uint32_t *link = &rivals; *link != NONE; link = &all[*link].rivals)
        if (all[*link].cost <= all[*cheapest].cost) cheapest = link;
    uint32_t next = *cheapest;
    if (all[next].cost > cost_ceiling(m, state)) return NONE;
    *cheapest = all[next].rivals;
    all[next].rivals = rivals;
    all[next].rank = last.rank + 1;
    return all[derivation].next = next;
}

uint32_t ww_next_derivation(Matcher *m, uint32_t derivation) { return successor(m, derivation, 0); }

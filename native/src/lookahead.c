/* Which hypotheses can still be completed.
 *
 * Start nodes are taken right to left, so when a hypothesis reaches a node, every phrase that starts
 * there is known. That settles whether the rest of its pattern can follow, leaving aside only costs
 * and strict classes, and the chart never stores a hypothesis that leads nowhere.
 */
#include <string.h>

#include "matcher.h"

/* The sets of Matcher.reach that follow the one for each category. */
enum { BY_ADD = WW_MAX_CATEGORIES, BY_ADJUNCT, REACH_SETS };

static uint64_t *set_at(const Matcher *m, uint64_t *sets, uint32_t set) { return sets + (size_t)set * m->set_size; }

static void set_add(uint64_t *set, uint32_t node) { set[node / 64] |= (uint64_t)1 << node % 64; }

static bool sets_meet(const Matcher *m, const uint64_t *one, const uint64_t *other) {
    uint64_t common = one[0] & other[0];
    for (uint32_t i = 1; i < m->set_size; i++) common |= one[i] & other[i];
    return common != 0;
}

void ww_begin_lookahead(Matcher *m) {
    m->set_size = m->lattice->node_count / 64 + 1;
    m->can_finish = ww_allocate(m, m->positions.count, m->set_size * sizeof(uint64_t));
    m->can_consume = ww_allocate(m, m->positions.count, m->set_size * sizeof(uint64_t));
    m->reach = ww_allocate(m, REACH_SETS, m->set_size * sizeof(uint64_t));
}

static void gather_reach(Matcher *m, uint32_t node) {
    memset(m->reach, 0, REACH_SETS * m->set_size * sizeof(uint64_t));
    for (uint32_t category = 0; category < WW_MAX_CATEGORIES; category++)
        for (uint32_t span = m->first_span[node * WW_MAX_CATEGORIES + category]; span != NONE;
             span = m->spans.at[span].next)
            set_add(set_at(m, m->reach, category), m->spans.at[span].end);
    for (uint32_t i = m->first_token[node]; i < m->first_token[node + 1]; i++)
        if (m->tokens[i].edge.add_cost < WW_NEVER)
            set_add(set_at(m, m->reach, BY_ADD), (uint32_t)m->tokens[i].edge.end);
}

static void gather_adjunct_reach(Matcher *m, uint32_t categories) {
    uint64_t *reach = set_at(m, m->reach, BY_ADJUNCT);
    for (uint32_t i = 0; i < m->set_size; i++) {
        reach[i] = 0;
        for (uint32_t rest = categories; rest; rest &= rest - 1) reach[i] |= set_at(m, m->reach, lowest_bit(rest))[i];
    }
}

static bool element_can_match(const Matcher *m, uint32_t at, uint32_t node) {
    const Position *position = &m->positions.at[at];
    if (position->kind == SLOT)
        return sets_meet(m, set_at(m, m->reach, position->category), set_at(m, m->can_finish, position->next));
    if (position->kind == PATTERN_END || (position->word == NONE && !position->alter_group)) return false;
    for (uint32_t i = m->first_token[node]; i < m->first_token[node + 1]; i++) {
        const Token *token = &m->tokens[i];
        if ((echoes(position, token) || alters(position, token)) &&
            set_has(m, m->can_finish, position->next, (uint32_t)token->edge.end))
            return true;
    }
    return false;
}

void ww_extend_lookahead(Matcher *m, uint32_t node) {
    gather_reach(m, node);
    uint32_t gathered_adjuncts = 0;
    for (uint32_t at = 0; at < m->positions.count; at++) {
        const Position *position = &m->positions.at[at];
        uint64_t *can_finish = set_at(m, m->can_finish, at), *can_consume = set_at(m, m->can_consume, at);
        bool consumes = element_can_match(m, at, node) || sets_meet(m, set_at(m, m->reach, BY_ADD), can_consume);
        uint32_t adjuncts = position->adjuncts & m->categories_at[node];
        if (!consumes && adjuncts) {
            if (adjuncts != gathered_adjuncts) gather_adjunct_reach(m, gathered_adjuncts = adjuncts);
            consumes = sets_meet(m, set_at(m, m->reach, BY_ADJUNCT), can_finish);
        }
        if (consumes) set_add(can_consume, node);
        if (consumes || position->kind == PATTERN_END ||
            (position->delete_cost < WW_NEVER && set_has(m, m->can_finish, position->next, node)))
            set_add(can_finish, node);
    }
}

/*
 * group.c: the scopes that the groups of binders in a parsed use make.
 *
 * A group makes its scope once for each scope that it is seen from, and all parts that see it share
 * that. host/rule.c refuses the host's rules for which those would be many.
 */
#include "roles/parse.h"

Value hyi_round_cell(Context *ctx, const Round *round, const Role *binder, size_t depth)
{
    for (; round->depth > depth; round = round->outer)
        spend(ctx, 1);
    return round->cells->items[binder->variable->slot];
}

/* The scopes that have none, one, two... of the members. They are one unless it is sequential. */
static Array *bind_group(Context *ctx, const Task *task, const Group *group, Scope *outer,
                         BindMember *bind)
{
    Array *scopes = new_array(ctx, T_PRIVATE, group->count + 1, outer);
    Task inner = *task;
    size_t count = 0;

    for (Value rest = group->members.head; rest != V_NIL; rest = cdr(rest)) {
        const FormPart *member = car(rest);

        if (count == 0 || has_flag(member->role, ROLE_SEQUENTIAL))
            inner.scope = new_scope(ctx, scopes->items[count]);
        scopes->items[++count] = inner.scope;
        bind(ctx, &inner, member);
    }
    return scopes;
}

static const Array *scopes_of_group(Context *ctx, const Task *task, Group *group, Scope *outer,
                                    BindMember *bind)
{
    for (Value known = group->scopes; known != V_NIL; known = cdr(known)) {
        const Array *scopes = car(known);

        if (scopes->items[0] == outer)
            return scopes;
        spend(ctx, 1);
    }
    Array *scopes = bind_group(ctx, task, group, outer, bind);
    group->scopes = cons(ctx, scopes, group->scopes);
    return scopes;
}

Scope *hyi_scope_of_part(Context *ctx, const Task *task, const FormPart *part, BindMember *bind)
{
    Scope *scope = task->scope;

    for (Value rest = part->role->visible; rest != V_NIL; rest = cdr(rest)) {
        const VisibleBinder *visible = car(rest);
        const Role *binder = visible->binder;
        Group *group = hyi_round_cell(ctx, part->round, binder, binder->level);
        size_t count = visible->is_before
                           ? fixnum_size(hyi_round_cell(ctx, part->round, binder, visible->shared))
                           : group->count;

        scope = scopes_of_group(ctx, task, group, scope, bind)->items[count];
    }
    return scope;
}

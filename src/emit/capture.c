/*
 * capture.c: letting local variables keep their source names.
 *
 * One walk over linked code keeps, for each spelling, the list of the variables in scope that still
 * hope to keep it, the innermost first. A reference must find its own variable at the head of that
 * list. If it does not, one of the two gives way and is numbered, which takes it off the list for
 * good. So each reference costs a look-up, and each variable gives way at most once.
 */
#include <string.h>

#include "base/fail.h"
#include "core/binder.h"
#include "emit/linker.h"
#include "emit/names.h"
#include "emit/notation.h"
#include "emit/render.h"
#include "syntax/identifier.h"

/* A variable's claim to its spelling. */
typedef struct Claim {
    Header header;
    Variable *variable;
    Symbol *name;
    Node *binding_form;
    Value *rivals; /* the list of Claims in scope that have this spelling and namespace */
    bool has_given_way;
} Claim;
TRACED_THROUGH(Claim, binding_form);

/* The scratch stack holds what is to be done: a Claim or the slot of a node, and a StopAction. */
typedef struct Namer {
    Context *ctx;
    Linker *linker;
    Table *spellings; /* from a hyi_host_spelling() to its lists of rivals, by namespace */
    Table *claims;    /* from a variable to its Claim */
    ListBuilder locals;
} Namer;

/* ---- Claims ---- */

static Value *rivals_for(Namer *namer, Symbol *name, unsigned space)
{
    Context *ctx = namer->ctx;
    Symbol *key = hyi_host_spelling(ctx, namer->linker->target, name);
    Array *lists = hyi_table_get(namer->spellings, key);

    if (!lists) {
        const Array *spaces = ctx->emit->space_names;
        lists = new_array(ctx, T_PRIVATE, spaces ? spaces->length + 1 : 1, V_NIL);
        hyi_table_put(ctx, namer->spellings, key, lists);
    }
    return &lists->items[space];
}

/* NULL if no variable in scope has the spelling. */
static Claim *innermost_claim(Value *rivals)
{
    while (*rivals != V_NIL && ((Claim *)car(*rivals))->has_given_way)
        *rivals = cdr(*rivals);
    return *rivals == V_NIL ? NULL : car(*rivals);
}

static bool is_fixed_claim(const Claim *claim)
{
    return has_flag(claim->variable, VARIABLE_FIXED);
}

/* Whether the user did not write its binder. */
static bool is_macros_claim(const Claim *claim)
{
    return has_flag(claim->variable, VARIABLE_INSERTED) ||
           has_flag(claim->variable->symbol, SYMBOL_GENERATED);
}

static Claim *new_claim(Namer *namer, Variable *variable, Symbol *name, unsigned space)
{
    Claim *claim = NEW(namer->ctx, T_PRIVATE, Claim);

    *claim = (Claim){claim->header, variable, name, NULL, rivals_for(namer, name, space), false};
    hyi_table_put(namer->ctx, namer->claims, variable, claim);
    return claim;
}

static bool host_can_bind(const Namer *namer, Symbol *name)
{
    const Target *target = namer->linker->target;

    return hyi_table_get(target->reserved, hyi_host_spelling(namer->ctx, target, name)) !=
               RESERVED_EVERYWHERE &&
           hyi_can_write(namer->ctx, target, name, true) &&
           strlen(name->text) == symbol_length(name);
}

/* A macro's variable hides none of the user's, which a first-class environment may yet look for. */
static Claim *claim_local(Namer *namer, Variable *variable, Node *binding_form)
{
    Context *ctx = namer->ctx;
    Claim *claim = new_claim(namer, variable, own_spelling(ctx, variable), variable->space);

    claim->binding_form = binding_form;
    append_item(ctx, &namer->locals, claim);
    if (!is_fixed_claim(claim))
        claim->has_given_way =
            !namer->linker->keeps_names || !host_can_bind(namer, claim->name) ||
            (is_macros_claim(claim) && hyi_holder_of_name(namer->linker, claim->name));
    else if (!host_can_bind(namer, claim->name))
        hyi_fail(ctx, HY_ERR_TARGET, variable,
                 "%s must keep its spelling here, but the target %s cannot bind that name",
                 hyi_show(ctx, claim->name), namer->linker->target->name->text);
    return claim;
}

static _Noreturn void fail_fixed_name(const Namer *namer, const Claim *fixed)
{
    hyi_fail(namer->ctx, HY_ERR_TARGET, fixed->variable,
             "%s must keep its spelling here, and so hides another variable of that name",
             hyi_show(namer->ctx, fixed->name));
}

/* Of two locals, a macro's gives way before the user's, and the inner before the outer. */
static void settle_claims(const Namer *namer, Claim *inner, Claim *outer)
{
    if (is_fixed_claim(inner) && is_fixed_claim(outer))
        fail_fixed_name(namer, inner);
    bool outer_yields =
        is_fixed_claim(inner) ||
        (!is_fixed_claim(outer) && is_macros_claim(outer) && !is_macros_claim(inner));

    (outer_yields ? outer : inner)->has_given_way = true;
}

/* Only a form like let* may bind one name twice, and then its user has written both. */
static bool may_hide(const Claim *inner, const Claim *outer)
{
    if (inner->binding_form == outer->binding_form)
        return !is_macros_claim(inner) && !is_macros_claim(outer) &&
               inner->variable->symbol == outer->variable->symbol;
    return is_fixed_claim(inner) || !is_macros_claim(inner) || is_macros_claim(outer);
}

static void enter_claim(const Namer *namer, Claim *claim)
{
    for (Claim *outer; !claim->has_given_way && (outer = innermost_claim(claim->rivals)) &&
                       !may_hide(claim, outer);)
        settle_claims(namer, claim, outer);
    if (!claim->has_given_way)
        *claim->rivals = cons(namer->ctx, claim, *claim->rivals);
}

static void leave_claim(const Claim *claim)
{
    if (!claim->has_given_way && innermost_claim(claim->rivals))
        *claim->rivals = cdr(*claim->rivals);
}

/* ---- References ---- */

/* The output has a name here that no local may capture. Returns the fixed claim that does. */
static const Claim *clear_rivals(Value *rivals)
{
    Claim *inner;

    while ((inner = innermost_claim(rivals)) && !is_fixed_claim(inner))
        inner->has_given_way = true;
    return inner;
}

/* A call of a new global procedure that does what `access`, a reference or an assignment, does. */
static Node *reach_around(const Namer *namer, const Node *access)
{
    Context *ctx = namer->ctx;
    Linker *linker = namer->linker;
    Position place = position_of(access);
    Variable *global = access->data;
    size_t count = child_count(access);
    Variable *procedure = hyi_linked_variable(linker, global->symbol, true);
    Node *definition = hyi_define_accessor(linker, place, procedure, global, count > 0);
    Node *call = new_call(ctx, place, procedure, count);

    if (count > 0)
        call->children[1] = access->children[0];
    hyi_number_global(linker, procedure);
    remember(ctx, linker->linkage, linker->linkage->known, global, global);
    append_item(ctx, &linker->constants, hyi_lower(linker, definition));
    call->header |= access->header & NODE_DIALECT;
    call->children[0]->header |= access->header & NODE_DIALECT;
    return call;
}

static void refer_to_global(Namer *namer, Node **slot, bool is_expression)
{
    Context *ctx = namer->ctx;
    Variable *global = (*slot)->data;
    Claim *claim = hyi_table_get(namer->claims, global);

    if (!claim)
        claim = new_claim(namer, global, unique_name(ctx, global),
                          has_flag(global->global, GLOBAL_STANDS_IN) ? ctx->emit->operator_space
                                                                     : global->space);
    const Claim *fixed = clear_rivals(claim->rivals);
    if (!fixed)
        return;
    if (!is_expression || ((*slot)->kind != HY_CORE_GLOBAL && (*slot)->kind != HY_CORE_SET))
        fail_fixed_name(namer, fixed);
    *slot = reach_around(namer, *slot);
}

static void refer_to_local(const Namer *namer, const Variable *local)
{
    Claim *claim = hyi_table_get(namer->claims, local), *inner;

    while (claim && !claim->has_given_way && (inner = innermost_claim(claim->rivals)) &&
           inner != claim)
        settle_claims(namer, inner, claim);
}

static void refer_to_builders(Namer *namer, const Node *constant)
{
    Context *ctx = namer->ctx;
    Target *target = namer->linker->target;

    if (!hyi_is_built_in_text(ctx, target, constant))
        return;
    for (const char *const *name = hyi_text_builders; *name; name++) {
        const Provision *provision = hyi_find_provision(ctx, target, hyi_symbol(ctx, *name));
        const Claim *fixed =
            provision && provision->spelling
                ? clear_rivals(rivals_for(namer, provision->spelling, ctx->emit->operator_space))
                : NULL;
        if (fixed)
            fail_fixed_name(namer, fixed);
    }
}

/* ---- The walk ---- */

static void plan_stop(Context *ctx, StopAction action, void *subject)
{
    push(ctx, subject);
    push(ctx, fixnum(action));
}

static void plan_children(Context *ctx, Node *node, size_t first)
{
    spend(ctx, child_count(node));
    for (size_t i = child_count(node); i-- > first;)
        plan_stop(ctx, STOP_EXPRESSION, (void *)&node->children[i]);
}

/* The scope of `variable` begins now, and ends after all that is planned from now on. */
static void bind_claim(Namer *namer, Variable *variable, Node *binding_form)
{
    Claim *claim = claim_local(namer, variable, binding_form);

    enter_claim(namer, claim);
    plan_stop(namer->ctx, STOP_LEAVE, claim);
}

/* The slots of the parts of `form`, as core/binder.h counts them. It adds to `*literals`. */
static Array *parts_of_form(Context *ctx, Node *form, Value *literals)
{
    size_t base = ctx->stack.top;
    ListBuilder parts = EMPTY_LIST;

    for (Node **slot = &form;; slot = pop(ctx)) {
        Node *node = *slot;
        if (node == form || node->kind == HY_CORE_LIST)
            for (size_t i = child_count(node); i-- > 0;)
                push(ctx, (void *)&node->children[i]);
        else if (node->kind != HY_CORE_DATUM)
            append_item(ctx, &parts, (void *)slot);
        else if (is_symbol(node->data) && !has_flag(form, NODE_STANDARD))
            *literals = cons(ctx, node->data, *literals);
        if (ctx->stack.top == base)
            return hyi_list_to_vector(ctx, parts.head);
    }
}

static Node *form_part(const Array *parts, size_t index)
{
    return *(Node **)parts->items[index];
}

static void bind_definitions(Namer *namer, Node *letrec, Node *definition)
{
    Value literals = V_NIL;

    if (definition->kind == HY_CORE_DEFINE) {
        bind_claim(namer, definition->data, letrec);
        return;
    }
    const Array *parts = parts_of_form(namer->ctx, definition, &literals);
    for (size_t i = 0; i < parts->length; i++)
        if (form_part(parts, i)->kind == HY_CORE_BINDER && !is_form_binder(form_part(parts, i)))
            bind_claim(namer, form_part(parts, i)->data, letrec);
}

static void follow_scope_order(const Namer *namer, const Array *order, const Array *parts)
{
    for (size_t i = order->length; i-- > 0;) {
        size_t index = fixnum_size(order->items[i]) / STOP_ACTIONS;
        StopAction action = (StopAction)(fixnum_size(order->items[i]) % STOP_ACTIONS);

        plan_stop(namer->ctx, action,
                  action == STOP_ENTER || action == STOP_LEAVE
                      ? hyi_table_get(namer->claims, form_part(parts, index)->data)
                      : parts->items[index]);
    }
}

/* A literal such as else is compared by binding, so no local in or around the form may have it. */
static void visit_form(Namer *namer, Node *form)
{
    Context *ctx = namer->ctx;
    Value literals = V_NIL;
    const Array *parts = parts_of_form(ctx, form, &literals), *order = NULL;

    for (size_t i = 0; i < parts->length; i++) {
        const Node *part = form_part(parts, i);
        if (!is_form_binder(part))
            continue;
        order = scope_order_of(part);
        if (order)
            claim_local(namer, part->data, form);
        else
            bind_claim(namer, part->data, form);
    }
    for (; literals != V_NIL; literals = cdr(literals))
        clear_rivals(rivals_for(namer, car(literals), 0));
    if (order)
        follow_scope_order(namer, order, parts);
    for (size_t i = order ? 0 : parts->length; i-- > 0;)
        plan_stop(ctx, has_flag(form, NODE_STANDARD) ? STOP_EXPRESSION : STOP_NAME,
                  parts->items[i]);
}

static void visit_for_names(Namer *namer, Node **slot, bool is_expression)
{
    Node *node = *slot;
    const Variable *variable = node_variable(node);
    size_t first = 0;

    if (variable && variable->global)
        refer_to_global(namer, slot, is_expression || node->kind == HY_CORE_SET);
    else if (variable)
        refer_to_local(namer, variable);
    switch ((hy_kind)node->kind) {
    case HY_CORE_CONSTANT:
        refer_to_builders(namer, node);
        break;
    case HY_CORE_CLAUSE:
        for (; first + 1 < child_count(node); first++)
            bind_claim(namer, node->children[first]->data, node);
        break;
    case HY_CORE_LETREC:
        for (size_t i = 0; i + 1 < child_count(node); i++)
            bind_definitions(namer, node, node->children[i]);
        break;
    case HY_CORE_FORM:
        visit_form(namer, node);
        return;
    default:
        break;
    }
    plan_children(namer->ctx, *slot, first);
}

static void walk_for_names(Namer *namer, Node **root)
{
    Context *ctx = namer->ctx;
    size_t base = ctx->stack.top;

    for (plan_stop(ctx, STOP_EXPRESSION, (void *)root); ctx->stack.top > base;) {
        StopAction action = (StopAction)fixnum_size(pop(ctx));
        void *subject = pop(ctx);

        if (action == STOP_ENTER)
            enter_claim(namer, subject);
        else if (action == STOP_LEAVE)
            leave_claim(subject);
        else
            visit_for_names(namer, subject, action == STOP_EXPRESSION);
    }
}

void hyi_name_locals(Linker *linker, Value code)
{
    Context *ctx = linker->ctx;
    Namer namer = {ctx, linker, hyi_table_new(ctx), hyi_table_new(ctx), EMPTY_LIST};

    for (; code != V_NIL; code = cdr(code)) {
        Node *root = car(code);
        walk_for_names(&namer, &root);
    }
    for (Value rest = namer.locals.head; rest != V_NIL; rest = cdr(rest)) {
        const Claim *claim = car(rest);
        claim->variable->unique = claim->has_given_way
                                      ? hyi_numbered_name(ctx, claim->variable, namer.spellings)
                                      : claim->name;
    }
}

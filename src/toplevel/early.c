/*
 * early.c: code that runs before a top level redefines an imported name.
 *
 *     (define old-car car)
 *     (define (car x) (if (pair? x) (old-car x) #f))
 *
 * Every `car` here resolves to the new variable, because a top level's definitions hold throughout
 * it; that is what lets a procedure call one that is defined later. But the first form runs before
 * that variable has a value, and must get the imported one. The remedy is to put
 * (define car <the import>) first, and to turn the real definition into an assignment.
 *
 * To find the variables that need this, the forms are followed in the order in which they run. A
 * lambda's body is put off until something mentions its variable, as it cannot run before. For a
 * variable that hides an import, Global.shadowed tells how far things are:
 *
 *     the import            neither its definition nor a use has been met
 *     the variable itself   a use came first, so it has been given the import's value
 *     NULL                  its definition has been passed
 */
#include "base/table.h"
#include "emit/tree.h"
#include "toplevel/toplevel.h"

typedef struct Timeline {
    Context *ctx;
    Table *procedures; /* from a variable to its lambda, or to V_TRUE once that may have run */
    Value copies;      /* the definitions to go first */
} Timeline;

/* Code that may run now uses `variable`. If that is a procedure, push its lambda to be followed. */
static void reach_variable(Timeline *timeline, Variable *variable, Position place)
{
    Context *ctx = timeline->ctx;
    Variable *import = variable->global->shadowed;
    Value procedure = hyi_table_get(timeline->procedures, variable);

    if (import && import != variable) {
        Node *copy = new_definition(ctx, place, variable, new_reference(ctx, place, import));
        timeline->copies = cons(ctx, copy, timeline->copies);
        variable->global->shadowed = variable;
        set_flag(variable, VARIABLE_ASSIGNED);
    }
    if (procedure && procedure != V_TRUE)
        push(ctx, procedure);
    hyi_table_put(ctx, timeline->procedures, variable, V_TRUE);
}

static inline bool may_reach_own_global(const Node *node)
{
    return node->kind == HY_CORE_GLOBAL ? ((const Variable *)node->data)->unit->kind != UNIT_SYSTEM
                                        : child_count(node) > 0;
}

/* `code` may run now: reach each global that it mentions. */
static void reach_code(Timeline *timeline, Node *code)
{
    Context *ctx = timeline->ctx;
    size_t base = ctx->stack.top;

    for (push(ctx, code); ctx->stack.top > base;) {
        Node *node = pop(ctx);
        if (node->kind == HY_CORE_GLOBAL ||
            (node->kind == HY_CORE_SET && ((Variable *)node->data)->global))
            reach_variable(timeline, node->data, position_of(node));
        spend(ctx, node->length);
        for (size_t i = child_count(node); i-- > 0;)
            if (may_reach_own_global(node->children[i]))
                push(ctx, node->children[i]);
    }
}

static void follow_definition(Timeline *timeline, Node *definition)
{
    Variable *variable = definition->data;
    Node *value = definition->children[0];

    if (value->kind == HY_CORE_LAMBDA && hyi_table_get(timeline->procedures, variable) != V_TRUE)
        hyi_table_put(timeline->ctx, timeline->procedures, variable, value);
    else
        reach_code(timeline, value);
    if (variable->global->shadowed == variable)
        define_again(definition);
    variable->global->shadowed = NULL;
}

/*
 * `part` is in the define-record-type at the head of `forms`. That form can only define, so where
 * one of its variables needs an assignment, it defines a new one, and the assignment is put after
 * it.
 */
static void follow_record_part(Context *ctx, Node *part, Value forms)
{
    for (size_t i = 0; i < child_count(part); i++)
        follow_record_part(ctx, part->children[i], forms); /* two levels deep */
    if (part->kind != HY_CORE_BINDER)
        return;
    Variable *variable = part->data;
    if (variable->global->shadowed == variable) {
        Position place = position_of(part);
        Variable *own = part->data = hyi_new_global(ctx, variable->unit, variable->symbol);
        Node *definition = new_definition(ctx, place, variable, new_reference(ctx, place, own));
        set_flag(own, VARIABLE_INSERTED);
        own->global->definition = car(forms);
        variable->global->definition = NULL;
        define_again(definition);
        set_cdr(forms, cons(ctx, definition, cdr(forms)));
    }
    variable->global->shadowed = NULL;
}

Value hyi_copy_early_imports(Context *ctx, Value forms)
{
    Timeline timeline = {ctx, hyi_table_new(ctx), V_NIL};

    for (Value rest = forms; rest != V_NIL; rest = cdr(rest)) {
        Node *form = car(rest);
        if (form->kind == HY_CORE_DEFINE)
            follow_definition(&timeline, form);
        else if (standard_form_of(form) == CORE_RECORD)
            follow_record_part(ctx, form, rest);
        else
            reach_code(&timeline, form);
    }
    return hyi_append_reverse(ctx, timeline.copies, forms);
}

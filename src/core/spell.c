/* spell.c: the standard forms of node.h as calls of system procedures. */
#include "core/spell.h"

#include "base/list.h"
#include "base/symbol.h"
#include "base/table.h"
#include "core/system.h"

static Node *thunk_of(Context *ctx, const Node *form, Node *body)
{
    Node *lambda = new_lambda(ctx, node_place(form), 0);

    lambda->children[0]->children[0] = body;
    return lambda;
}

static Node *spell_parameterize(Context *ctx, const Node *form)
{
    const Node *bindings = form->children[0];
    Node *call =
        hyi_system_call(ctx, node_place(form), "%parameterize", 1 + 2 * child_count(bindings));

    call->children[1] = thunk_of(ctx, form, form->children[1]);
    for (size_t i = 0; i < 2 * child_count(bindings); i++)
        call->children[2 + i] = bindings->children[i / 2]->children[i % 2];
    return call;
}

static Node *spell_promise(Context *ctx, const Node *form, const char *maker)
{
    Node *call = hyi_system_call(ctx, node_place(form), maker, 1);

    call->children[1] = thunk_of(ctx, form, form->children[0]);
    return call;
}

static void push_definition(Context *ctx, const Node *binder, Node *value)
{
    push(ctx, new_definition(ctx, node_place(value), binder->data, value));
}

/* Define `binder` as (maker type 'argument), or without an argument if that is NULL. */
static void push_record_procedure(Context *ctx, const Node *form, const Node *binder,
                                  const char *maker, Value argument)
{
    Node *call = hyi_system_call(ctx, node_place(form), maker, argument ? 2 : 1);

    call->children[1] = new_reference(ctx, node_place(form), form->children[0]->data);
    if (argument)
        call->children[2] = new_constant(ctx, node_place(form), argument);
    push_definition(ctx, binder, call);
}

static Node *spell_record_type(Context *ctx, const Node *form)
{
    enum { FIRST_FIELD = 3 };
    const Node *constructor = form->children[1];
    const Variable *type = form->children[0]->data;
    Node *const *fields = form->children + FIRST_FIELD;
    size_t count = child_count(form) - FIRST_FIELD, base = ctx->stack.top;
    ListBuilder names = EMPTY_LIST, indices = EMPTY_LIST;
    Table *index_of = hyi_table_new(ctx);

    for (size_t i = 0; i < count; i++) {
        Symbol *name = fields[i]->children[0]->data;
        append_item(ctx, &names, name);
        hyi_table_put(ctx, index_of, name, fixnum((intptr_t)i));
    }
    for (size_t i = 1; i < child_count(constructor); i++)
        append_item(ctx, &indices, hyi_table_get(index_of, constructor->children[i]->data));

    Node *call = hyi_system_call(ctx, node_place(form), "%record-type", 2);
    call->children[1] = new_constant(ctx, node_place(form), type->symbol);
    call->children[2] = new_constant(ctx, node_place(form), names.head);
    push(ctx, NULL); /* the program's data */
    push_definition(ctx, form->children[0], call);
    push_record_procedure(ctx, form, constructor->children[0], "%record-constructor", indices.head);
    push_record_procedure(ctx, form, form->children[2], "%record-predicate", NULL);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 1; j < child_count(fields[i]); j++)
            push_record_procedure(ctx, form, fields[i]->children[j],
                                  j == 1 ? "%record-accessor" : "%record-modifier",
                                  fixnum((intptr_t)i));
    Node *program = (Node *)hyi_pop_array(ctx, T_NODE, base);
    program->kind = HY_CORE_PROGRAM;
    set_position(program, position_of(form));
    return program;
}

Node *hyi_spell_out(Context *ctx, const Node *form)
{
    if (hyi_symbol_is(form->data, "define-record-type"))
        return spell_record_type(ctx, form);
    if (hyi_symbol_is(form->data, "parameterize"))
        return spell_parameterize(ctx, form);
    return spell_promise(ctx, form, hyi_symbol_is(form->data, "delay") ? "%delay" : "%delay-force");
}

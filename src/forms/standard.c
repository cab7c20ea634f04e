/* standard.c: the forms of R7RS that have no procedural spelling. core/node.h shows their nodes. */
#include "base/table.h"
#include "base/text.h"
#include "expand/body.h"
#include "expand/expression.h"
#include "toplevel/toplevel.h"

static Node *new_standard_form(Context *ctx, const Task *task, const char *name, size_t count)
{
    Node *form = new_node(ctx, HY_CORE_FORM, task->place, hyi_symbol(ctx, name), count);

    set_flag(form, NODE_STANDARD);
    return form;
}

static void expand_delay(Context *ctx, Task *task)
{
    go_on(task, hyi_expression, cadr(task->form),
          deliver(task, new_standard_form(ctx, task, "delay", 1)), 0);
}

static void expand_delay_force(Context *ctx, Task *task)
{
    go_on(task, hyi_expression, cadr(task->form),
          deliver(task, new_standard_form(ctx, task, "delay-force", 1)), 0);
}

static void expand_parameterize(Context *ctx, Task *task)
{
    Value bindings = cadr(task->form);
    Node *form = deliver(task, new_standard_form(ctx, task, "parameterize", 2));
    size_t count = expect_list(ctx, task, bindings, 0, MANY), base = ctx->task_count;

    form->children[0] = new_node(ctx, HY_CORE_LIST, task->place, NULL, count);
    for (size_t i = 0; i < count; i++, bindings = cdr(bindings)) {
        Node *pair = new_node(ctx, HY_CORE_LIST, task->place, NULL, 2);
        expect_list(ctx, task, car(bindings), 2, 2);
        form->children[0]->children[i] = pair;
        later(ctx, task, hyi_expressions, car(bindings), pair, 0);
    }
    task->scope = new_scope(ctx, task->scope);
    later(ctx, task, hyi_body, cddr(task->form), form, 1);
    hyi_reverse_tasks(ctx, base);
}

/* ---- Records ---- */

typedef struct RecordForm {
    Value type, constructor, predicate; /* the last two are NULL for #f */
    Value arguments;                    /* of the constructor; NULL if it takes all fields */
    Value fields;                       /* lists of a name and its procedures */
    size_t field_count;
} RecordForm;

static RecordForm parse_record_form(Context *ctx, const Task *task)
{
    Value constructor = caddr(task->form), rest = cdddr(task->form);
    RecordForm record = {.type = cadr(task->form),
                         .constructor = constructor == V_FALSE ? NULL : constructor,
                         .predicate = car(rest) == V_FALSE ? NULL : car(rest),
                         .fields = cdr(rest)};

    if (is_pair(constructor)) {
        expect_list(ctx, task, constructor, 1, MANY);
        record.constructor = car(constructor);
        record.arguments = cdr(constructor);
    }
    for (rest = record.fields; rest != V_NIL; rest = cdr(rest), record.field_count++) {
        expect_list(ctx, task, car(rest), 2, 3);
        expect_identifier(ctx, task, car(car(rest)));
    }
    return record;
}

static bool may_define_record(Context *ctx, Task *task, const RecordForm *record)
{
    Scope *names = new_scope(ctx, task->scope);
    bool may =
        hyi_may_define(ctx, task, record->type, false) &&
        (!record->constructor || hyi_may_define_once(ctx, task, names, record->constructor)) &&
        (!record->predicate || hyi_may_define_once(ctx, task, names, record->predicate));

    for (Value fields = record->fields; may && fields != V_NIL; fields = cdr(fields))
        for (Value rest = cdr(car(fields)); may && rest != V_NIL; rest = cdr(rest))
            may = hyi_may_define_once(ctx, task, names, car(rest));
    return may;
}

/* With no `name`, of a variable that nothing refers to. */
static Node *record_binder(Context *ctx, const Task *task, Node *form, Value name)
{
    Variable *hidden = name && is_top_level(body_of(task)) ? hyi_top_variable(task, name) : NULL;
    Variable *variable =
        name ? hyi_define_variable(ctx, task, name) : new_temporary(ctx, task, COMMON_TEMPORARY);

    hyi_note_hidden(task, variable, hidden);
    if (!name && defines_globals(body_of(task))) {
        variable = hyi_new_global(ctx, variable->unit, variable->symbol);
        set_flag(variable, VARIABLE_INSERTED);
    }
    if (variable->global) {
        hyi_add_version(ctx, variable,
                        hyi_new_version(ctx, time_of_item(task, ctx->task_count), hidden != NULL),
                        form);
        hyi_note_form_ahead(ctx, variable, form);
        hyi_note_form_expanded(ctx, variable->unit, form);
    }
    return new_binder(ctx, variable);
}

/* A table from the fields' names to symbols, which differ even where only the colours did. */
static Scope *name_fields(Context *ctx, const Task *task, Value fields)
{
    Scope *names = new_scope(ctx, task->scope);
    Table *taken = hyi_table_new(ctx);

    for (size_t i = 0; fields != V_NIL; fields = cdr(fields), i++) {
        Value name = car(car(fields));
        Symbol *symbol = symbol_of(name);

        while (hyi_table_get(taken, symbol))
            symbol = hyi_symbol(ctx, hyi_format(ctx, "%s.%zu", symbol->text, i));
        hyi_table_put(ctx, taken, symbol, V_TRUE);
        if (!enter_new_name(ctx, names, name, symbol))
            hyi_fail(ctx, HY_ERR_SYNTAX, name, "the field %s appears twice", spelling(name));
        note_name(ctx, name, names->bindings, AS_FIELD);
    }
    return names;
}

static Node *field_datum(Context *ctx, const Task *task, const Scope *names, Value name)
{
    const Binding *field = own_binding(names, expect_identifier(ctx, task, name));

    if (!field)
        hyi_fail(ctx, HY_ERR_SYNTAX, name, "the record type has no field %s", spelling(name));
    note_name(ctx, name, field, AS_REFERENCE);
    return new_node(ctx, HY_CORE_DATUM, task->place, field->meaning, 0);
}

/* Its first child, the binder, is still NULL. */
static Node *constructor_list(Context *ctx, const Task *task, const RecordForm *record,
                              const Scope *names)
{
    Value rest = record->arguments ? record->arguments : record->fields;
    Node *list = new_node(ctx, HY_CORE_LIST, task->place, NULL, list_length(ctx, rest) + 1);
    Table *given = hyi_table_new(ctx);

    for (size_t i = 1; rest != V_NIL; rest = cdr(rest), i++) {
        Value name = record->arguments ? car(rest) : car(car(rest));
        list->children[i] = field_datum(ctx, task, names, name);
        if (hyi_table_get(given, list->children[i]->data))
            hyi_fail(ctx, HY_ERR_SYNTAX, name, "the constructor has the field %s twice",
                     spelling(name));
        hyi_table_put(ctx, given, list->children[i]->data, V_TRUE);
    }
    return list;
}

static void scan_record_type(Context *ctx, Task *task)
{
    RecordForm record = parse_record_form(ctx, task);

    if (!may_define_record(ctx, task, &record))
        return;
    Node *form = new_standard_form(ctx, task, "define-record-type", 3 + record.field_count);
    const Scope *names = name_fields(ctx, task, record.fields);
    /* The constructor may take the type's name, and then has it. */
    bool is_named = !record.constructor || !same_name(record.type, record.constructor);

    form->children[0] = record_binder(ctx, task, form, is_named ? record.type : NULL);
    form->children[1] = constructor_list(ctx, task, &record, names);
    form->children[1]->children[0] = record_binder(ctx, task, form, record.constructor);
    form->children[2] = record_binder(ctx, task, form, record.predicate);
    for (size_t i = 3; record.fields != V_NIL; record.fields = cdr(record.fields), i++) {
        Value field = car(record.fields);
        Node *list = form->children[i] =
            new_node(ctx, HY_CORE_LIST, task->place, NULL, list_length(ctx, field));

        list->children[0] = field_datum(ctx, task, names, car(field));
        for (size_t j = 1; (field = cdr(field)) != V_NIL; j++)
            list->children[j] = record_binder(ctx, task, form, car(field));
    }
    later(ctx, task, hyi_skip, NULL, form, 0);
}

const FormSpec hyi_standard_forms[] = {
    {"r7rs:define-record-type",
     "type (constructor field ...) predicate (field accessor [modifier]) ...", 3, MANY,
     .define = scan_record_type},
    {"parameterize", "((parameter value) ...) body ...", 2, MANY, .expand = expand_parameterize},
    {"delay", "expression", 1, 1, .expand = expand_delay},
    {"delay-force", "expression", 1, 1, .expand = expand_delay_force},
    {0},
};

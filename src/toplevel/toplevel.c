/* toplevel.c: global definitions, and the passes over a top level. */
#include "toplevel/toplevel.h"

#include "core/system.h"
#include "emit/names.h"
#include "emit/target.h"
#include "expand/body.h"
#include "expand/builtin.h"
#include "expand/escape.h"
#include "expand/reference.h"
#include "expand/unbound.h"
#include "expand/undo.h"
#include "syntax/notation.h"

static Level *level_of(const Task *task)
{
    return task->scope->top->level;
}

/* ---- The passes ---- */

/* An expression has no node yet, so a begin stands in for it until the end. */
static void start_items(Context *ctx, Level *level, size_t base)
{
    for (size_t i = base; i < ctx->task_count; i++) {
        Task *item = &ctx->tasks[i];
        if (!item->parent)
            item->parent = new_holder(ctx);
        level->nodes = cons(ctx, item->parent, level->nodes);
    }
    level->time += ctx->task_count - base;
    level->is_second_pass = true;
}

/* Put `next` under the items from `base` on, and make them run in order. */
static void run_items_before(Context *ctx, const Task *next, size_t base)
{
    start_items(ctx, level_of(next), base);
    suspend(ctx, next);
    hyi_reverse_tasks(ctx, base);
    hyi_note_moved(ctx, base);
}

static void resume_first_pass(Context *ctx, Task *task)
{
    level_of(task)->is_second_pass = false;
    hyi_scan_form(ctx, task);
}

bool hyi_run_waiting_items(Context *ctx, Task *task)
{
    const Body *body = body_of(task);

    if (ctx->task_count == body->base)
        return false;
    task->step = resume_first_pass;
    run_items_before(ctx, task, body->base);
    task->step = NULL;
    return true;
}

static Node *gather_program(Context *ctx, const Task *task, const Level *level)
{
    Value forms = V_NIL;

    for (Value nodes = level->nodes; nodes != V_NIL; nodes = cdr(nodes)) {
        Node *node = car(nodes);
        if (!hyi_was_sent_ahead(level, node))
            forms = cons(ctx, node->kind == HY_CORE_BEGIN ? node->children[0] : node, forms);
    }
    if (level->hides_imports)
        forms = hyi_copy_early_imports(ctx, forms);
    Node *program = new_node(ctx, HY_CORE_PROGRAM, task->place, NULL, list_length(ctx, forms));
    for (size_t i = 0; forms != V_NIL; forms = cdr(forms))
        program->children[i++] = car(forms);
    return program;
}

static void end_top_level(Context *ctx, Task *task)
{
    Level *level = level_of(task);

    if (level->replay)
        hyi_drop_stale_unknowns(ctx, level);
    for (Value rest = hyi_reverse(ctx, level->unknowns); rest != V_NIL; rest = cdr(rest)) {
        const Binding *binding = car(car(rest));
        /* hy_check() has its own list of the unknown names. */
        if (has_flag(binding, BINDING_IMPLICIT) && !is_recovering(ctx))
            hyi_fail_unbound(ctx, cdr(car(rest)), binding->symbol, task->scope);
    }
    hyi_check_scopes(ctx, unit_of(task), deliver(task, gather_program(ctx, task, level)));
    clear_flag(unit_of(task), UNIT_NEEDS_SCOPE_CHECK);
    task->scope->top->level = level->outer;
}

static void mark_exported_variables(Context *ctx, const Unit *library)
{
    for (Value specs = library->export_specs; specs != V_NIL; specs = cdr(specs)) {
        Value name = car(car(specs));
        for (unsigned space = 0; space < space_count(ctx); space++) {
            const Binding *binding =
                is_identifier(name)
                    ? own_binding(library->top->scope, hyi_in_space(ctx, name, space))
                    : name;
            Variable *variable = variable_of(binding);
            if (variable && variable->unit == library)
                set_flag(variable->global, GLOBAL_EXPORTED);
        }
    }
}

static void end_first_pass(Context *ctx, Task *task)
{
    const Body *body = body_of(task);

    level_of(task)->is_scanning = false;
    if (unit_of(task)->kind == UNIT_LIBRARY)
        mark_exported_variables(ctx, unit_of(task));
    hyi_resume_expressions(ctx, task);
    run_items_before(ctx,
                     &(Task){end_top_level, NULL, body->scope, NULL, body->parent, NULL, body->slot,
                             position_of(body)},
                     body->base);
}

/* ---- Bindings ---- */

Binding *hyi_rebind(Context *ctx, Top *top, Symbol *symbol, Mark *colour, Value meaning,
                    unsigned flags)
{
    Binding *binding = hyi_own_binding(top->scope, symbol, colour);

    if (!binding) {
        if (has_flag(top->unit, UNIT_LASTING))
            hyi_save_bindings(ctx, top->scope);
        binding = hyi_bind(ctx, top->scope, symbol, colour, NULL);
    }
    if (has_flag(top->unit, UNIT_LASTING)) {
        hyi_save_field(ctx, binding, &binding->meaning);
        hyi_save_flags(ctx, binding);
    }
    if (has_type(meaning, T_KEYWORD))
        set_flag(symbol, SYMBOL_NAMED_KEYWORD);
    if (binding->properties && binding->meaning != meaning) {
        hyi_save_field(ctx, binding, &binding->properties);
        binding->properties = NULL;
    }
    binding->meaning = meaning;
    clear_flag(binding, BINDING_IMPORTED | BINDING_IMPLICIT | BINDING_DEFINED | BINDING_ALIAS);
    set_flag(binding, flags);
    return binding;
}

static const Binding *top_binding(const Task *task, Value identifier)
{
    const Binding *binding = own_binding(task->scope->top->scope, identifier);

    return binding && binding->meaning ? binding : NULL;
}

/*
 * An alias, or a variable from one of the unit's own modules. Unlike an import it may have no value
 * when the top level starts, so a new definition of the name holds only for the forms after it.
 */
static bool is_replaced_in_turn(const Task *task, const Binding *binding)
{
    const Variable *variable = binding->meaning;

    return has_flag(binding, BINDING_ALIAS) ||
           (is_variable(variable) && variable->unit == unit_of(task) &&
            (has_flag(binding, BINDING_IMPORTED) || variable->stage > 0));
}

static Variable *global_to_define(Context *ctx, const Task *task, Value identifier)
{
    const Binding *old = top_binding(task, identifier);
    Variable *variable = variable_of(old);

    if (variable && !has_flag(old, BINDING_IMPORTED | BINDING_ALIAS) && variable->stage == 0) {
        hyi_forget_value(ctx, variable, NULL);
        set_flag(variable->global, GLOBAL_TAKEN_OVER);
        if (has_flag(old, BINDING_IMPLICIT))
            variable->unit->serves_own_macros = variable->unit->may_serve_own_macros;
        else
            set_flag(variable, VARIABLE_ASSIGNED);
        return variable;
    }
    variable =
        hyi_new_named_global(ctx, unit_of(task), symbol_of(identifier), place_of(task, identifier));
    if (mark_of(identifier)->colour || has_flag(symbol_of(identifier), SYMBOL_GENERATED))
        set_flag(variable, VARIABLE_INSERTED);
    else if (old && has_flag(old, BINDING_IMPORTED))
        set_flag(variable, VARIABLE_SHADOWS);
    if (has_flag(variable, VARIABLE_SHADOWS) && is_variable(old->meaning) &&
        !belongs_to_host(old->meaning))
        set_flag(variable->global, GLOBAL_FREES_NAME);
    return variable;
}

void hyi_note_hidden(const Task *task, Variable *variable, Variable *hidden)
{
    if (!hidden || hidden == variable)
        return;
    variable->global->shadowed = hidden;
    level_of(task)->hides_imports = true;
}

Variable *hyi_top_variable(const Task *task, Value identifier)
{
    const Binding *binding = top_binding(task, identifier);

    return binding && !is_replaced_in_turn(task, binding) ? variable_of(binding) : NULL;
}

static void define_global(Context *ctx, const Task *task, Value identifier)
{
    Node *node = new_node(ctx, HY_CORE_DEFINE, task->place, NULL, 1);
    Variable *hidden = hyi_top_variable(task, identifier);
    bool was_defined = hidden && has_flag(top_binding(task, identifier), BINDING_DEFINED);
    Node *past = was_defined ? hyi_past_definition(ctx, hidden) : NULL;
    Variable *variable = node->data = hyi_define_variable(ctx, task, identifier);

    if (was_defined)
        define_again(node);
    hyi_note_hidden(task, variable, hidden);
    if (hidden && hidden != variable)
        past = new_definition(ctx, 0, variable, new_reference(ctx, 0, hidden));
    variable->global->definition = past;
    hyi_global_value_later(ctx, task, node, hidden != NULL);
}

/* In output, the host would take a variable for its form of the same name. */
static bool may_be_hosts_global(Context *ctx, Symbol *symbol)
{
    return hyi_may_be_unknown(ctx, symbol) && !begins_with_curly_quote(symbol->text) &&
           (hyi_space_of(ctx, symbol) != operator_space(ctx) ||
            !ctx->upcalls.host_keyword(ctx, hyi_qualify(ctx, symbol, 0)));
}

static void warn_of_unknown_macro(Context *ctx, Value identifier)
{
    const Target *target = hyi_present_target(ctx);

    if (hyi_table_get(target->macros, symbol_of(identifier)))
        hyi_warn(ctx, identifier,
                 "%s is a macro of the target %s that is unknown here, so its operands are taken "
                 "for expressions; define it, or describe it with a (form ...) clause",
                 spelling(identifier), target->name->text);
}

Binding *hyi_bind_unknown(Context *ctx, const Task *task, Value identifier)
{
    Top *top = hyi_home(ctx, mark_of(identifier), task->scope);
    Unit *unit = top->unit;
    Level *level = top->level;
    bool is_open = unit->kind == UNIT_SCRIPT && !has_flag(unit, UNIT_STRICT) &&
                   may_be_hosts_global(ctx, symbol_of(identifier));

    if (!is_open && !(level && level->is_scanning && unit->dialect != DIALECT_R6RS))
        hyi_fail_unbound(ctx, identifier, symbol_of(identifier),
                         top == task->scope->top ? task->scope : top->scope);
    Variable *variable =
        hyi_new_named_global(ctx, unit, symbol_of(identifier), place_of(task, identifier));
    Binding *binding = hyi_rebind(ctx, top, variable->symbol, NULL, variable, BINDING_IMPLICIT);
    if (level && level->early_time)
        hyi_note_assumed(ctx, level, variable);
    if (is_open) {
        set_flag(variable, VARIABLE_EXTERNAL);
        warn_of_unknown_macro(ctx, identifier);
    } else {
        Value culprit =
            new_identifier(ctx, variable->symbol, source_mark(ctx), position_of(variable));
        level->unknowns = cons(ctx, cons(ctx, binding, culprit), level->unknowns);
    }
    return binding;
}

/* ---- The two kinds of top level ---- */

static bool may_bind_in_r6rs(Context *ctx, Task *task, Value name, bool as_keyword)
{
    const Binding *old = own_binding(body_of(task)->scope, name);

    if (old && has_flag(old, BINDING_IMPORTED) && !hyi_gives_way(ctx, old->symbol, old->meaning))
        hyi_complain(ctx, HY_ERR_SYNTAX, name, "cannot define %s: it is imported", spelling(name));
    return hyi_may_bind_in_body(ctx, task, name, as_keyword);
}

static const BodyKind r6rs_top_level = {may_bind_in_r6rs, hyi_bind_in_body,     global_to_define,
                                        define_global,    hyi_expression_later, end_first_pass};

static inline bool may_replace(Context *ctx, Task *task, const Binding *old, bool as_keyword)
{
    if (!old || !old->meaning || !(as_keyword || keyword_of(old) || is_replaced_in_turn(task, old)))
        return true;
    /* A program or a library means its own definition throughout. */
    if (has_flag(old, BINDING_IMPORTED) && unit_of(task)->kind != UNIT_SCRIPT)
        return true;
    return !hyi_run_waiting_items(ctx, task);
}

static bool may_redefine(Context *ctx, Task *task, Value name, bool as_keyword)
{
    const Binding *old = own_binding(body_of(task)->scope, name);
    const Level *level = level_of(task);

    if (!level->replay)
        return may_replace(ctx, task, old, as_keyword);
    if (!(old && hyi_is_assumed(level, old)) && !may_replace(ctx, task, old, as_keyword))
        return false;
    if (!old || !old->meaning || as_keyword || has_flag(old, BINDING_IMPORTED))
        hyi_take_back_uses(ctx, task, name);
    return true;
}

static void redefine(Context *ctx, const Task *task, Value name, Value meaning)
{
    hyi_rebind(ctx, body_of(task)->scope->top, symbol_of(name), mark_of(name)->colour, meaning,
               BINDING_DEFINED);
}

/* Transformers must learn of it. A script may also assign to a standard name, which defines it. */
static void scan_global_assignment(Context *ctx, Task *task)
{
    Unit *unit = unit_of(task);
    bool is_plain = list_length(ctx, task->form) == 3 && is_identifier(cadr(task->form));
    const Binding *binding = is_plain ? resolve(ctx, cadr(task->form), task->scope) : NULL;
    Variable *variable = variable_of(binding);

    if (variable && variable->unit == unit && variable->stage == 0 &&
        has_flag(binding, BINDING_DEFINED))
        hyi_assignment_later(ctx, task, variable);
    else if (variable && is_system_variable(variable) && unit->kind == UNIT_SCRIPT &&
             binding == own_binding(body_of(task)->scope, cadr(task->form)))
        hyi_scan_define(ctx, task);
    else
        hyi_expression_later(ctx, task);
}

static const BodyKind redefinable_top_level = {may_redefine,           redefine,
                                               global_to_define,       define_global,
                                               scan_global_assignment, end_first_pass};

Top *hyi_new_top_level(Context *ctx, UnitKind kind, Dialect dialect)
{
    Unit *unit = hyi_new_unit(ctx, kind, dialect);

    hyi_system_scope(ctx);
    return unit->top = hyi_top_new(ctx, unit);
}

static Level *new_level(Context *ctx)
{
    Level *level = NEW(ctx, T_LEVEL, Level);

    *level =
        (Level){.header = level->header, .nodes = V_NIL, .unknowns = V_NIL, .is_scanning = true};
    return level;
}

/* A step: the owner is a new Level. */
static void begin_top_forms(Context *ctx, Task *task)
{
    Top *top = task->scope->top;
    Level *level = owner_of(task, T_LEVEL);

    level->outer = top->level;
    hyi_save_field(ctx, top, &top->level);
    top->level = level;
    Body *body = hyi_begin_body(
        ctx, task, top->unit->dialect == DIALECT_R6RS ? &r6rs_top_level : &redefinable_top_level);
    level->body = body;
    level->start = level->time = hyi_next_time(ctx);
    body->is_ordered = body->is_ordered && top->unit->kind == UNIT_LIBRARY;
}

void hyi_top_forms_later(Context *ctx, const Task *task, Value forms, Node *holder)
{
    Level *level = new_level(ctx);

    later(ctx, task, begin_top_forms, forms, holder, 0)->owner = level;
}

Node *hyi_expand_top_forms(Context *ctx, Top *top, Value forms)
{
    return hyi_run_step(ctx, begin_top_forms, forms, top->scope, new_level(ctx));
}

/* link.c: putting a program together. */
#include "emit/link.h"

#include <string.h>

#include "emit/linker.h"
#include "emit/names.h"
#include "emit/notation.h"
#include "emit/render.h"
#include "emit/separate.h"
#include "syntax/map.h"

Variable *hyi_linked_variable(Linker *linker, Symbol *symbol, bool is_global)
{
    /* Linking must not move the unit's own count, or a library would link differently each time. */
    Unit counter = {.variable_count = linker->serial++};
    Variable *variable = is_global ? hyi_new_global(linker->ctx, &counter, symbol)
                                   : new_variable(linker->ctx, &counter, symbol, 0);

    variable->unit = linker->unit;
    set_flag(variable, VARIABLE_INSERTED);
    return variable;
}

Node *hyi_define_accessor(Linker *linker, Position place, Variable *procedure, Variable *global,
                          bool assigns)
{
    Context *ctx = linker->ctx;
    Node *lambda = new_lambda(ctx, place, assigns), *clause = lambda->children[0];

    clause->children[assigns] =
        new_node(ctx, assigns ? HY_CORE_SET : HY_CORE_GLOBAL, place, global, assigns);
    if (assigns) {
        Variable *value = hyi_linked_variable(linker, hyi_symbol(ctx, "value"), false);
        clause->children[0] = new_binder(ctx, value);
        clause->children[1]->children[0] = new_reference(ctx, place, value);
    }
    return new_definition(ctx, place, procedure, lambda);
}

static Variable *adopt_local(Linker *linker, Table *adopted, Variable *local)
{
    Variable *copy = hyi_table_get(adopted, local);

    if (!copy) {
        copy = hyi_linked_variable(linker, local->symbol, false);
        copy->header = local->header;
        copy->space = local->space;
        hyi_table_put(linker->ctx, adopted, local, copy);
    }
    return copy;
}

static Node *copy_one_node(Context *ctx, const Node *node)
{
    Node *copy = (Node *)new_array(ctx, T_NODE, node->length, NULL);

    memcpy(copy, node, sizeof(Array) + node->length * sizeof(Value));
    return copy;
}

Node *hyi_copy_code(Linker *linker, const Node *code)
{
    Context *ctx = linker->ctx;
    size_t base = ctx->stack.top;
    Table *adopted = hyi_table_new(ctx);
    Node *root = copy_one_node(ctx, code);

    push(ctx, root);
    while (ctx->stack.top > base) {
        Node *node = pop(ctx);
        Variable *variable = node_variable(node);

        if (variable && !variable->global && variable->unit != linker->unit)
            node->data = adopt_local(linker, adopted, variable);
        for (size_t i = child_count(node); i-- > 0;) {
            node->children[i] = copy_one_node(ctx, node->children[i]);
            push(ctx, node->children[i]);
        }
    }
    return root;
}

static Linkage *new_linkage(Context *ctx, Unit *founder)
{
    Linkage *linkage = NEW_CLEARED(ctx, T_PRIVATE, Linkage);

    linkage->forms = hyi_table_new(ctx);
    linkage->known = hyi_table_new(ctx);
    linkage->taken = hyi_table_new(ctx);
    linkage->identities = hyi_table_new(ctx);
    linkage->founder = founder;
    return linkage;
}

void hyi_share_linkage(Context *ctx, Unit *unit, Unit *guest)
{
    if (!unit->linkage)
        unit->linkage = new_linkage(ctx, unit);
    guest->linkage = unit->linkage;
    guest->neighbours = unit->neighbours;
}

/* If the host evaluates transformers, it has one top level: make `unit` a lasting part of that. */
static void join_host_top_level(Context *ctx, Unit *unit)
{
    if (!host_evaluates(ctx) || unit->kind == UNIT_LIBRARY)
        return;
    if (!ctx->emit->linkage)
        ctx->emit->linkage = new_linkage(ctx, unit);
    unit->linkage = ctx->emit->linkage;
    set_flag(unit, UNIT_LASTING);
}

static Linker begin_link(Context *ctx, Unit *unit, Linkage *linkage)
{
    linkage = linkage ? linkage : new_linkage(ctx, unit);
    linkage->ticket = cons(ctx, V_FALSE, V_NIL);
    return (Linker){.ctx = ctx,
                    .unit = unit,
                    .linkage = linkage,
                    .serial = unit->variable_count,
                    .referenced = V_NIL,
                    .deferred = V_NIL,
                    .globals = EMPTY_LIST,
                    .library_globals = EMPTY_LIST,
                    .imports = EMPTY_LIST,
                    .keywords = EMPTY_LIST,
                    .support = EMPTY_LIST,
                    .exports = EMPTY_LIST,
                    .shared_support = EMPTY_LIST,
                    .natives = EMPTY_LIST,
                    .constants = EMPTY_LIST};
}

Node *hyi_join_program(Context *ctx, const Node *model, Value parts)
{
    size_t base = ctx->stack.top;

    push(ctx, NULL);
    for (; parts != V_NIL; parts = cdr(parts)) {
        Node *part = car(parts);
        if (part->kind != HY_CORE_PROGRAM)
            push(ctx, part);
        else
            for (size_t i = 0; i < child_count(part); i++)
                push(ctx, part->children[i]);
    }
    Node *program = (Node *)hyi_pop_array(ctx, T_NODE, base);
    program->header = model->header;
    program->kind = HY_CORE_PROGRAM;
    return program;
}

/* Once linked, imports serve only for hints in errors, yet each later link goes through them. */
static Value latest_imports(Context *ctx, const Unit *unit)
{
    enum { KEPT_IMPORTS = 16 };
    ListBuilder kept = EMPTY_LIST;
    Value rest = unit->imports;

    if (list_length(ctx, rest) <= KEPT_IMPORTS)
        return rest;
    for (size_t count = 0; count < KEPT_IMPORTS; count++, rest = cdr(rest))
        append_item(ctx, &kept, car(rest));
    return kept.head;
}

/* Whether any of the separate `libraries` imports support code. If not, a program holds it. */
static bool any_needs_support(const Linker *program, Value libraries)
{
    Linker trial = begin_link(program->ctx, program->unit, NULL);

    trial.support_rule = SUPPORT_IMPORTED;
    for (; libraries != V_NIL && trial.shared_support.head == V_NIL; libraries = cdr(libraries)) {
        const Unit *library = car(libraries);

        trial.target = hyi_target_for(trial.ctx, output_dialect(library));
        hyi_lower(&trial, hyi_copy_code(&trial, library->code));
        hyi_settle_references(&trial);
    }
    return trial.shared_support.head != V_NIL;
}

/* A list of the lowered programs of the libraries that go with `code`, and then of `code`. */
/* `code` is lowered already. */
static Value after_its_libraries(Linker *linker, Node *code)
{
    ListBuilder parts = EMPTY_LIST;

    Value libraries = linker->unit->kind == UNIT_LIBRARY ? V_NIL : hyi_order_libraries(linker);
    for (; libraries != V_NIL; libraries = cdr(libraries)) {
        Node *copy = hyi_copy_code(linker, ((Unit *)car(libraries))->code);
        append_item(linker->ctx, &parts, hyi_lower(linker, copy));
    }
    append_item(linker->ctx, &parts, code);
    return parts.head;
}

/* One program of the lowered `parts`, after the support code and the constants that they need. */
static Node *name_and_join(Linker *linker, const Node *model, Value parts)
{
    hyi_locate_identifiers(linker);
    hyi_settle_references(linker);
    hyi_name_globals(linker);
    if (linker->keeps_names || linker->target->has_fixed_binders) {
        hyi_name_locals(linker, linker->support.head);
        hyi_name_locals(linker, parts);
    }
    Value all = end_list(&linker->support, end_list(&linker->constants, parts));
    Node *program = hyi_join_program(linker->ctx, model, all);
    if (linker->ctx->emit->linking & HY_LINK_READABLE)
        hyi_make_readable(linker, program);
    return program;
}

static bool is_unwritable_leaf(Context *ctx, Value leaf, void *target)
{
    return !hyi_can_write(ctx, target, leaf, false);
}

/* Only a unit that is linked once has all of its globals on the linker's list. */
static bool is_surely_writable(const Linker *linker, const Node *import)
{
    Context *ctx = linker->ctx;

    if (linker->may_be_unwritable || has_flag(linker->unit, UNIT_LASTING))
        return false;
    for (Value rest = linker->globals.head; rest != V_NIL; rest = cdr(rest))
        if (belongs_to_host(car(rest)) &&
            !hyi_is_usable_host_name(ctx, linker->target, unique_name(ctx, car(rest))))
            return false;
    return !import || !hyi_any_leaf(ctx, import->data, is_unwritable_leaf, linker->target);
}

static Node *link_whole(Linker *linker, Node *code)
{
    Context *ctx = linker->ctx;

    code = hyi_lower(linker, code);
    Node *program = name_and_join(linker, code, after_its_libraries(linker, code));
    Node *import = hyi_make_import(linker, V_NIL, LIBRARY_FORM_NONE);

    if (import)
        program = hyi_join_program(ctx, program, cons(ctx, import, cons(ctx, program, V_NIL)));
    if (is_surely_writable(linker, import))
        set_flag(program, NODE_WRITABLE);
    return program;
}

static Node *link_separately(Linker *linker, Node *code)
{
    Separation separation;

    linker->is_separate = true;
    code = hyi_begin_separation(&separation, linker, code);
    if (linker->support_rule == SUPPORT_EXPORTED)
        hyi_provide_all_support(linker);
    else if (linker->unit->kind == UNIT_LIBRARY || any_needs_support(linker, separation.libraries))
        linker->support_rule = SUPPORT_IMPORTED;
    code = hyi_lower(linker, code);
    hyi_lower_separation(&separation, code);
    return hyi_finish_separation(&separation,
                                 name_and_join(linker, code, cons(linker->ctx, code, V_NIL)));
}

static Node *link_unit(Context *ctx, Unit *unit, Node *code, bool is_separate, SupportRule rule)
{
    bool is_lasting = has_flag(unit, UNIT_LASTING);
    Linker linker = begin_link(ctx, unit, is_lasting ? unit->linkage : NULL);

    linker.target = hyi_target_for(ctx, output_dialect(unit));
    linker.keeps_names = linker.target->keeps_names;
    linker.support_rule = rule;
    unit->linkage = linker.linkage;
    if (ctx->emit->linking & HY_LINK_READABLE)
        hyi_prepare_readable(&linker);
    if (is_lasting || unit->kind == UNIT_LIBRARY)
        code = hyi_copy_code(&linker, code);
    Node *program = is_separate ? link_separately(&linker, code) : link_whole(&linker, code);

    if (is_lasting) {
        unit->imports = latest_imports(ctx, unit);
        unit->variable_count = linker.serial;
    }
    ctx->emit->has_linked = true;
    set_car(linker.linkage->ticket, V_TRUE);
    return program;
}

Node *hyi_link(Context *ctx, Unit *unit, Node *code)
{
    join_host_top_level(ctx, unit);
    bool is_separate = ctx->emit->linking & HY_LINK_SEPARATE && !has_flag(unit, UNIT_LASTING);

    if (is_separate && has_flag(unit, UNIT_WANTS_ALL)) { /* the forms were just a library */
        unit = car(unit->imports);
        code = unit->code;
    }
    return link_unit(ctx, unit, code, is_separate, SUPPORT_OWN);
}

Node *hyi_link_support(Context *ctx)
{
    Unit *unit = hyi_new_unit(ctx, UNIT_LIBRARY, DIALECT_R6RS);

    unit->name = hyi_support_library_name(ctx);
    unit->code = new_node(ctx, HY_CORE_PROGRAM, 0, NULL, 0);
    return link_unit(ctx, unit, unit->code, true, SUPPORT_EXPORTED);
}

/* A library has no top level of its own, so a script that has its imports takes its place. */
Node *hyi_link_ahead(Context *ctx, Unit *unit, Node *code)
{
    Unit *script =
        unit->kind == UNIT_LIBRARY ? hyi_new_unit(ctx, UNIT_SCRIPT, DIALECT_SCRIPT) : unit;

    script->imports = unit->imports;
    return hyi_link(ctx, script, code);
}

Node *hyi_link_for_evaluation(Context *ctx, Unit *unit, Node *code)
{
    Linker linker = begin_link(ctx, unit, NULL);
    ListBuilder parts = EMPTY_LIST;

    linker.referenced = hyi_find_libraries(ctx, code, V_NIL);
    for (Value rest = hyi_order_libraries(&linker); rest != V_NIL; rest = cdr(rest))
        append_item(ctx, &parts, ((Unit *)car(rest))->code);
    append_item(ctx, &parts, code);
    return hyi_join_program(ctx, code, parts.head);
}

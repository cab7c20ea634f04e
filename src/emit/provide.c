/*
 * provide.c: where the output gets each system variable from: the host, or support code.
 *
 * In src/scheme/support, NAME/WITNESS is the definition of NAME for a host that has WITNESS,
 * NAME/mended for one that cannot index, NAME/corrected for the other faults of such hosts, and
 * NAME/evaluator for one that evaluates transformers. host:NAME refers to the host's own NAME where
 * support code replaces it.
 */
#include <stdio.h>
#include <string.h>

#include "base/fail.h"
#include "base/text.h"
#include "core/catalog.h"
#include "core/system.h"
#include "emit/link.h"
#include "emit/linker.h"
#include "emit/names.h"

/* ---- Stand-ins ---- */

static Variable *new_stand_in(Linker *linker, const Symbol *name)
{
    Context *ctx = linker->ctx;
    Symbol *symbol = hyi_symbol(ctx, hyi_standard_spelling(name->text));
    Variable *stand_in = hyi_linked_variable(linker, symbol, true);

    set_flag(stand_in->global, GLOBAL_STANDS_IN);
    /* Nothing more is to be done where the walk meets it. */
    remember(ctx, linker->linkage, linker->linkage->known, stand_in, stand_in);
    return stand_in;
}

static Variable *provide_from_host(Linker *linker, Provision *provision)
{
    Context *ctx = linker->ctx;
    Linkage *linkage = linker->linkage;
    Variable *stand_in = recall(linkage, linkage->known, provision->name);

    if (stand_in)
        return stand_in;
    stand_in = new_stand_in(linker, provision->name);
    stand_in->unique = provision->spelling;
    set_flag(stand_in, VARIABLE_EXTERNAL);
    stand_in->global->library = provision->library;
    if (provision->library && linker->target->imports != IMPORT_NEVER)
        append_item(ctx, &linker->imports, cons(ctx, stand_in, provision));
    else if (linker->home)
        append_item(ctx, &linker->natives, stand_in);
    remember(ctx, linkage, linkage->known, provision->name, stand_in);
    return stand_in;
}

static const char support_witnesses[][28] = {"make-record-type-descriptor",
                                             "define-record-type",
                                             "condition",
                                             "r7rs:error",
                                             "values",
                                             "div"};

/* NULL if the support section has no NAME/VARIANT. */
static Symbol *find_variant(Context *ctx, const char *name, const char *variant)
{
    char entry[96];

    if (snprintf(entry, sizeof entry, "%s/%s", name, variant) >= (int)sizeof entry)
        return NULL;
    return hyi_catalog_has(SECTION_SUPPORT, entry) ? hyi_symbol(ctx, entry) : NULL;
}

static Symbol *find_mended(const Linker *linker, const char *name)
{
    const Target *target = linker->target;
    Symbol *entry = target->mends_indexing ? find_variant(linker->ctx, name, "mended") : NULL;

    return entry || !target->mends_faults ? entry : find_variant(linker->ctx, name, "corrected");
}

/* The entry of the support section that defines `name` for this host; NULL if there is none. */
static Symbol *find_support(const Linker *linker, Symbol *name)
{
    Context *ctx = linker->ctx;
    Symbol *entry = host_evaluates(ctx) ? find_variant(ctx, name->text, "evaluator") : NULL;

    entry = entry ? entry : find_mended(linker, name->text);
    if (entry)
        return entry;
    for (size_t i = 0; i < COUNT_OF(support_witnesses); i++) {
        entry = find_variant(ctx, name->text, support_witnesses[i]);
        if (entry && hyi_host_has(ctx, linker->target, support_witnesses[i]))
            return entry;
    }
    return hyi_catalog_has(SECTION_SUPPORT, name->text) ? name : NULL;
}

static Node *support_code(Context *ctx, Symbol *entry)
{
    return ctx->upcalls.definition(ctx, hyi_system_variable(ctx, entry));
}

static const char *without_host_prefix(const char *name)
{
    return has_prefix(name, "host:") ? name + strlen("host:") : name;
}

static _Noreturn void fail_unprovided(const Linker *linker, const char *name, Position place)
{
    const char *target = linker->target->name->text;
    const char *dialect = hyi_standard_spelling(name) == name ? ""
                          : name[0] == 'c'                    ? "Chez Scheme's "
                          : name[1] == '6'                    ? "R6RS's "
                                                              : "R7RS's ";

    if (!linker->needed)
        hyi_fail_at(linker->ctx, HY_ERR_TARGET, place, "the target %s lacks %s%s", target,
                    *dialect ? dialect : "the procedure ", hyi_standard_spelling(name));
    const char *needed = hyi_standard_spelling(linker->needed->text);
    hyi_fail_at(
        linker->ctx, HY_ERR_TARGET, linker->user,
        "the target %s lacks %s, and the support code for that needs %s%s, which it lacks too",
        target, needed + (*needed == '%'), dialect, hyi_standard_spelling(name));
}

/* Whether the host has, or can be given, all that `code` uses. Recurses only over support code. */
static bool can_run(const Linker *linker, const Node *code, Table *seen)
{
    Context *ctx = linker->ctx;
    Variable *variable = code->kind == HY_CORE_GLOBAL ? code->data : NULL;

    if (code->kind == HY_CORE_SET && !linker->target->keywords->items[CORE_SET])
        return false;
    for (size_t i = 0; i < child_count(code); i++)
        if (!can_run(linker, code->children[i], seen))
            return false;
    if (!variable || hyi_table_get(seen, variable))
        return true;
    hyi_table_put(ctx, seen, variable, V_TRUE);
    if (hyi_host_has(ctx, linker->target, without_host_prefix(variable->symbol->text)))
        return true;
    Symbol *entry = find_support(linker, variable->symbol);
    return entry && can_run(linker, support_code(ctx, entry), seen);
}

bool hyi_can_provide(Context *ctx, Target *target, Value exports)
{
    Linker linker = {.ctx = ctx, .target = target};
    Table *seen = hyi_table_new(ctx);

    for (; exports != V_NIL; exports = cdr(exports))
        if (is_variable(cdr(car(exports))) &&
            !can_run(&linker, new_reference(ctx, 0, cdr(car(exports))), seen))
            return false;
    return true;
}

bool hyi_is_providable(const Linker *linker, Variable *variable)
{
    return can_run(linker, new_reference(linker->ctx, 0, variable), hyi_table_new(linker->ctx));
}

/* The stand-in of support code that a neighbour has emitted; a second copy would lose its state. */
static Variable *support_nearby(const Linker *linker, const Variable *variable)
{
    for (Value rest = linker->unit->neighbours; rest != V_NIL; rest = cdr(rest)) {
        Variable *stand_in = recall_of_neighbour(car(rest), PAGE_KNOWN, variable);
        if (stand_in && !has_flag(stand_in, VARIABLE_EXTERNAL))
            return stand_in;
    }
    return NULL;
}

/* Recurses, through hyi_lower(), only as deep as pieces of support code need one another. */
static Variable *provide_from_support(Linker *linker, Variable *variable, Position place)
{
    Context *ctx = linker->ctx;
    Symbol *entry = find_support(linker, variable->symbol), *outer = linker->needed;
    Variable *stand_in = support_nearby(linker, variable);

    if (stand_in) {
        remember(ctx, linker->linkage, linker->linkage->known, variable, stand_in);
        return stand_in;
    }
    if (!entry)
        fail_unprovided(linker, variable->symbol->text, place);
    Node *definition = hyi_copy_code(linker, support_code(ctx, entry));
    stand_in = definition->data = new_stand_in(linker, variable->symbol);

    stand_in->unique = hyi_support_name(ctx, variable->symbol);
    append_item(ctx, &linker->globals, stand_in);
    remember(ctx, linker->linkage, linker->linkage->known, variable, stand_in);
    if (linker->support_rule != SUPPORT_OWN)
        append_item(ctx, &linker->shared_support, stand_in);
    /* If it cannot run, lowering it tells why. */
    if (linker->support_rule == SUPPORT_IMPORTED &&
        can_run(linker, support_code(ctx, entry), hyi_table_new(ctx))) {
        stand_in->global->library = hyi_support_library_name(ctx);
        return stand_in;
    }
    if (!outer) {
        linker->needed = variable->symbol;
        linker->user = place;
    }
    definition = hyi_lower(linker, definition);
    append_item(ctx, &linker->support, definition);
    linker->needed = outer;
    return stand_in;
}

static bool is_in_use(const Linker *linker, const char *piece)
{
    const Variable *variable = hyi_system_named(linker->ctx, piece);

    return recall(linker->linkage, linker->linkage->known, variable) ||
           recall_nearby(linker->unit, PAGE_KNOWN, variable);
}

/* The host can make vectors that nothing indexes, and print those that nothing changes. */
static bool needs_mending(const Linker *linker, const char *name)
{
    if (strcmp(name, "write") == 0 || strcmp(name, "display") == 0)
        return is_in_use(linker, "vector-set!");
    if (strcmp(name, "vector") == 0 || strcmp(name, "make-vector") == 0 ||
        strcmp(name, "list->vector") == 0)
        return is_in_use(linker, "%vector-tree");
    return true;
}

/*
 * Some procedures of the host do not know what a piece of support code makes or keeps. Whether the
 * procedure `name` is one of them; with `only_in_use`, whether that piece is also in use.
 */
static bool is_overridden(const Linker *linker, const char *name, bool only_in_use)
{
    static const char rules[][2][32] = {
        {"pair?", "%box-tag"},
        {"call/cc", "call-with-values"},
        {"call/cc", "dynamic-wind"},
        {"call-with-current-continuation", "call-with-values"},
        {"call-with-current-continuation", "dynamic-wind"},
        {"r6rs:error", "with-exception-handler"},
        {"r7rs:error", "with-exception-handler"},
        {"assertion-violation", "with-exception-handler"},
        {"error-object?", "with-exception-handler"},
        {"error-object-message", "with-exception-handler"},
        {"error-object-irritants", "with-exception-handler"},
    };
    Context *ctx = linker->ctx;

    if (find_mended(linker, name))
        return !only_in_use || needs_mending(linker, name);
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        const char *piece = rules[i][1];
        if (!same_text(rules[i][0], name) || hyi_host_has(ctx, linker->target, piece) ||
            (*piece == '%' &&
             !hyi_symbol_is(find_support(linker, hyi_symbol(ctx, "%box")), "%box")))
            continue;
        if (!only_in_use || is_in_use(linker, piece))
            return true;
    }
    return false;
}

void hyi_provide(Linker *linker, Node *reference)
{
    Context *ctx = linker->ctx;
    Linkage *linkage = linker->linkage;
    Variable *variable = reference->data, *stand_in = recall(linkage, linkage->known, variable);

    if (LIKELY(stand_in)) {
        reference->data = stand_in;
        return;
    }
    const char *name = without_host_prefix(variable->symbol->text);
    bool is_own = name != variable->symbol->text;
    if (!hyi_host_has(ctx, linker->target, name)) {
        if (is_own)
            fail_unprovided(linker, name, position_of(reference));
        reference->data = provide_from_support(linker, variable, position_of(reference));
    } else if (!is_own && is_overridden(linker, name, false)) {
        linker->deferred = cons(ctx, reference, linker->deferred);
    } else {
        reference->data = provide_from_host(
            linker, hyi_find_provision(ctx, linker->target, hyi_symbol(ctx, name)));
        remember(ctx, linkage, linkage->known, variable, reference->data);
    }
}

void hyi_provide_keyword(Linker *linker, Node *form)
{
    const Provision *provision = hyi_find_provision(linker->ctx, linker->target, form->data);

    if (!provision)
        fail_unprovided(linker, ((Symbol *)form->data)->text, position_of(form));
    form->data = provision->spelling;
}

/*
 * Later forms of a hy_env, or other separate units, may need the piece, and code that has been
 * emitted cannot change. Mending is too large to add to a hy_env on that chance.
 */
static bool needs_override(const Linker *linker, Symbol *name)
{
    Context *ctx = linker->ctx;
    bool is_open = linker->support_rule != SUPPORT_OWN ||
                   (has_flag(linker->unit, UNIT_LASTING) && !find_mended(linker, name->text));

    return is_overridden(linker, name->text, true) ||
           (is_open &&
            can_run(linker, support_code(ctx, find_support(linker, name)), hyi_table_new(ctx)));
}

/* Support code that is added here may defer more, or override what seemed to be the host's. */
void hyi_settle_references(Linker *linker)
{
    Context *ctx = linker->ctx;
    Linkage *linkage = linker->linkage;
    Value undecided = V_NIL;

    while (linker->deferred != V_NIL) {
        Node *reference = car(linker->deferred);
        Variable *variable = reference->data, *stand_in = recall(linkage, linkage->known, variable);

        linker->deferred = cdr(linker->deferred);
        if (stand_in) {
            reference->data = stand_in;
        } else if (needs_override(linker, variable->symbol)) {
            reference->data = provide_from_support(linker, variable, position_of(reference));
            linker->deferred = hyi_append_reverse(ctx, undecided, linker->deferred);
            undecided = V_NIL;
        } else {
            undecided = cons(ctx, reference, undecided);
        }
    }
    for (; undecided != V_NIL; undecided = cdr(undecided)) {
        Node *reference = car(undecided);
        Symbol *name = ((Variable *)reference->data)->symbol;
        reference->data = provide_from_host(linker, hyi_find_provision(ctx, linker->target, name));
    }
}

/* ---- The library of support code ---- */

Value hyi_support_library_name(Context *ctx)
{
    return cons(ctx, hyi_symbol(ctx, "hygiene"), cons(ctx, hyi_symbol(ctx, "support"), V_NIL));
}

/* The name that an entry of the support section defines. */
static Symbol *name_of_entry(Context *ctx, const char *entry)
{
    const char *slash = strrchr(entry, '/');
    bool is_variant = slash && (!strcmp(slash + 1, "mended") || !strcmp(slash + 1, "corrected") ||
                                !strcmp(slash + 1, "evaluator"));

    for (size_t i = 0; slash && i < COUNT_OF(support_witnesses); i++)
        is_variant |= strcmp(slash + 1, support_witnesses[i]) == 0;
    return hyi_intern(ctx, entry, is_variant ? (size_t)(slash - entry) : strlen(entry));
}

void hyi_provide_all_support(Linker *linker)
{
    Context *ctx = linker->ctx;

    for (const char *entry = NULL; (entry = hyi_next_catalog_name(SECTION_SUPPORT, entry));) {
        Variable *variable = hyi_system_variable(ctx, name_of_entry(ctx, entry));
        const char *name = variable->symbol->text;

        if ((!hyi_host_has(ctx, linker->target, name) || is_overridden(linker, name, false)) &&
            hyi_is_providable(linker, variable))
            hyi_provide(linker, new_reference(ctx, 0, variable));
    }
}

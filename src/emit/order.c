/*
 * order.c: which libraries go with a program, and in what order.
 *
 * A library is taken if code that is taken refers to it, or if it is imported for its effects. One
 * that serves macros is there for them: unless it is referred to, its imports do not count either.
 */
#include <string.h>

#include "core/system.h"
#include "emit/linker.h"

#define LIBRARY_PASSED fixnum(1) /* it is imported, but nothing needs it */
#define LIBRARY_TAKEN fixnum(2)

Value hyi_find_libraries(Context *ctx, const Node *code, Value found)
{
    size_t base = ctx->stack.top;
    Table *seen = hyi_table_new(ctx);

    hyi_push_children(ctx, code);
    while (ctx->stack.top > base) {
        const Node *node = pop(ctx);
        const Variable *variable = node_variable(node);

        if (variable && variable->global && variable->unit->kind == UNIT_LIBRARY &&
            !hyi_table_get(seen, variable->unit)) {
            hyi_table_put(ctx, seen, variable->unit, V_TRUE);
            found = cons(ctx, variable->unit, found);
        }
        hyi_push_children(ctx, node);
    }
    return found;
}

/* Whether `callee` is known only to make an object, and to call none of `count` arguments. */
static bool only_constructs(const Node *callee, size_t count)
{
    static const char names[][36] = {
        "cons",
        "list",
        "append",
        "vector",
        "list->vector",
        "make-vector",
        "make-string",
        "make-eq-hashtable",
        "make-eqv-hashtable",
        "make-hashtable",
        "make-record-type-descriptor",
        "make-record-constructor-descriptor",
        "record-predicate",
        "record-accessor",
        "record-mutator",
    };

    if (callee->kind != HY_CORE_GLOBAL || !is_system_variable(callee->data))
        return false;
    const char *name = ((const Variable *)callee->data)->symbol->text;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(names[i], name) == 0)
            return true;
    return count == 1 && strcmp(name, "make-parameter") == 0;
}

/* It errs towards true: any call counts, but of a let or of a known constructor. */
bool hyi_has_effects(Context *ctx, const Unit *library)
{
    size_t base = ctx->stack.top;
    bool found = false;

    hyi_push_children(ctx, library->code);
    while (ctx->stack.top > base && !found) {
        const Node *node = pop(ctx);

        if (node->kind == HY_CORE_CALL && node->children[0]->kind == HY_CORE_LAMBDA)
            hyi_push_children(ctx, node->children[0]);
        else if (node->kind == HY_CORE_CALL)
            found = !only_constructs(node->children[0], child_count(node) - 1);
        else if (node->kind == HY_CORE_SET)
            found = ((const Variable *)node->data)->unit != library;
        else if (node->kind == HY_CORE_FORM)
            found = !has_flag(node, NODE_STANDARD) || hyi_symbol_is(node->data, "parameterize");
        if (node->kind != HY_CORE_LAMBDA)
            hyi_push_children(ctx, node);
    }
    ctx->stack.top = base;
    return found;
}

/* Push each of `libraries`, with whether it is referred to. */
static void push_libraries(Context *ctx, Value libraries, Value tag)
{
    for (; libraries != V_NIL; libraries = cdr(libraries)) {
        spend(ctx, 1);
        push(ctx, car(libraries));
        push(ctx, tag);
    }
}

/* The evaluator keeps its own account of the libraries that have run. */
static bool is_taken_nearby(const Linker *linker, const Unit *library)
{
    for (Value rest = linker->unit->neighbours; linker->target && rest != V_NIL; rest = cdr(rest))
        if (recall_of_neighbour(car(rest), PAGE_KNOWN, library) == LIBRARY_TAKEN)
            return true;
    return false;
}

/* A table from each library that is newly taken to those that it refers to; NULL if none is. */
static Table *choose_libraries(Linker *linker)
{
    Context *ctx = linker->ctx;
    Linkage *linkage = linker->linkage;
    size_t base = ctx->stack.top;
    Table *chosen = NULL;

    push_libraries(ctx, linker->unit->imports, boolean(has_flag(linker->unit, UNIT_WANTS_ALL)));
    push_libraries(ctx, linker->referenced, V_TRUE);
    while (ctx->stack.top > base) {
        bool is_referred_to = pop(ctx) == V_TRUE;
        Unit *library = pop(ctx);
        Value state = recall(linkage, linkage->known, library);

        if (library == linker->unit || !library->code || state == LIBRARY_TAKEN ||
            is_taken_nearby(linker, library) ||
            (!is_referred_to && (state || has_flag(library, UNIT_SERVES_MACROS))))
            continue;
        push_libraries(ctx, library->imports, V_FALSE);
        if (!is_referred_to && !hyi_has_effects(ctx, library)) {
            remember(ctx, linkage, linkage->known, library, LIBRARY_PASSED);
            continue;
        }
        Value needs = hyi_find_libraries(ctx, library->code, V_NIL);
        remember(ctx, linkage, linkage->known, library, LIBRARY_TAKEN);
        hyi_table_put(ctx, hyi_table_in(ctx, &chosen), library, needs);
        push_libraries(ctx, needs, V_TRUE);
    }
    return chosen;
}

/* Depth first, imports in the order of the source. The tag says that a library's turn has come. */
Value hyi_order_libraries(Linker *linker)
{
    Context *ctx = linker->ctx;
    size_t base = ctx->stack.top;
    Table *chosen = choose_libraries(linker);
    ListBuilder order = EMPTY_LIST;

    if (!chosen)
        return V_NIL;
    Table *visited = hyi_table_new(ctx);
    push_libraries(ctx, linker->referenced, V_FALSE);
    push_libraries(ctx, linker->unit->imports, V_FALSE);
    while (ctx->stack.top > base) {
        bool is_due = pop(ctx) == V_TRUE;
        Unit *library = pop(ctx);
        Value needs = hyi_table_get(chosen, library);

        if (is_due) {
            append_item(ctx, &order, library);
        } else if (!hyi_table_get(visited, library)) {
            hyi_table_put(ctx, visited, library, V_TRUE);
            if (needs) {
                push(ctx, library);
                push(ctx, V_TRUE);
                push_libraries(ctx, needs, V_FALSE);
            }
            push_libraries(ctx, library->imports, V_FALSE);
        }
    }
    return order.head;
}

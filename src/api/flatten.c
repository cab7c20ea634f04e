/*
 * flatten.c: a whole tree as arrays of rows, for hosts to which each call is dear.
 *
 * A row is added when its object is first met, and completed later: values in the order of their
 * rows, and nodes depth first, which is about their order in memory and in the source. Adding a row
 * can move its array. Most of the time goes into touching new memory, so little is taken.
 */
#include <string.h>

#include "api/api.h"
#include "base/list.h"
#include "base/source.h"
#include "base/table.h"
#include "emit/names.h"
#include "emit/tree.h"
#include "syntax/identifier.h"

enum { NO_ROW = -1 };

typedef struct Flattener {
    Context *ctx;
    Buffer *nodes, *variables, *values, *items, *places, *starts, *bytes;
    Bytes *by_serial; /* 1 + the row of the first variable whose serial ends so, or 0 */
    Table *rows;      /* of the other variables, and of values */
    Table *texts;     /* of symbols */
    const char *file; /* of the latest place */
    int32_t file_text;
} Flattener;

/* No buffer has more than INT32_MAX bytes, so every index fits. */
#define ROW_COUNT(buffer, Row) ((int32_t)((buffer)->length / sizeof(Row)))
#define ROWS(buffer, Row) ((Row *)(void *)(buffer)->store->data)

static inline int32_t add_row(Context *ctx, Buffer *buffer, const void *row, size_t size)
{
    size_t offset = buffer->length;

    memcpy(buffer_room(ctx, buffer, size), row, size);
    buffer->length += size;
    return (int32_t)(offset / size);
}

static int32_t known_row(const Table *table, const void *key)
{
    Value row = hyi_table_get(table, key);

    return row ? (int32_t)fixnum_value(row) : NO_ROW;
}

static int32_t note_row(Context *ctx, Table *table, const void *key, int32_t row)
{
    hyi_table_put(ctx, table, (Value)key, fixnum(row));
    return row;
}

/* ---- Texts and places ---- */

static int32_t flat_text(const Flattener *flat, const char *text, size_t length)
{
    hyi_add_bytes(flat->ctx, flat->bytes, text, length);
    int32_t end = (int32_t)flat->bytes->length;
    return add_row(flat->ctx, flat->starts, &end, sizeof end) - 1;
}

static int32_t flat_symbol(const Flattener *flat, const Symbol *symbol)
{
    int32_t row = symbol ? known_row(flat->texts, symbol) : NO_ROW;

    if (!symbol || row != NO_ROW)
        return row;
    row = flat_text(flat, symbol->text, symbol_length(symbol));
    return note_row(flat->ctx, flat->texts, symbol, row);
}

static int32_t at_most_int32(size_t number)
{
    return number < INT32_MAX ? (int32_t)number : INT32_MAX;
}

static int32_t flat_place(Flattener *flat, const void *object)
{
    hy_position position = hyi_locate(flat->ctx, position_of(object));

    if (!position.file)
        return NO_ROW;
    if (position.file != flat->file)
        flat->file_text = flat_symbol(flat, hyi_symbol(flat->ctx, position.file));
    flat->file = position.file;
    hy_flat_place row = {flat->file_text, at_most_int32(position.line),
                         at_most_int32(position.column)};
    return add_row(flat->ctx, flat->places, &row, sizeof row);
}

/* ---- Values ---- */

static int32_t text_of_atom(const Flattener *flat, Value atom, hy_type type)
{
    if (type == HY_SYMBOL)
        return flat_symbol(flat, plain_atom(atom));
    if (type != HY_STRING && type != HY_BYTEVECTOR && type != HY_NUMBER)
        return NO_ROW;
    const Bytes *contents = hyi_contents_of(flat->ctx, atom);
    return flat_text(flat, bytes_text(contents), contents->length);
}

/* Each empty list gets its own row, as a host may make something mutable of it. */
static int32_t flat_value(const Flattener *flat, Value value)
{
    int32_t known = value ? known_row(flat->rows, value) : NO_ROW;

    if (!value || known != NO_ROW)
        return known;
    hy_type type = hy_type_of(value);
    hy_flat_value row = {.integer = type == HY_SYMBOL ? is_identifier(value) : hy_to_integer(value),
                         .real = hy_to_real(value),
                         .syntax = value,
                         .type = (int32_t)type,
                         .text = text_of_atom(flat, value, type),
                         .tail = NO_ROW};
    int32_t index = add_row(flat->ctx, flat->values, &row, sizeof row);
    return value == V_NIL ? index : note_row(flat->ctx, flat->rows, value, index);
}

static void add_flat_item(const Flattener *flat, Value item)
{
    int32_t row = flat_value(flat, item);

    spend(flat->ctx, 4);
    add_row(flat->ctx, flat->items, &row, sizeof row);
}

/* The first pair of the cyclic `list` that its tails reach twice. */
static Value entry_of_cycle(Context *ctx, Value list)
{
    Table *seen = hyi_table_new(ctx);

    for (; !hyi_table_get(seen, list); list = cdr(list))
        hyi_table_put(ctx, seen, list, V_TRUE);
    return list;
}

/* Returns the tail. A cyclic list ends where its cycle begins. */
static Value add_list_items(const Flattener *flat, Value list)
{
    Value tail;

    if (hyi_count_pairs(flat->ctx, list, &tail) == NOT_A_LIST)
        tail = entry_of_cycle(flat->ctx, list);
    do {
        add_flat_item(flat, car(list));
        list = cdr(list);
    } while (list != tail);
    return tail;
}

static void complete_value(const Flattener *flat, int32_t index)
{
    hy_flat_value row = ROWS(flat->values, hy_flat_value)[index];
    const Array *vector = (Value)row.syntax;

    row.first = ROW_COUNT(flat->items, int32_t);
    if (row.type == HY_PAIR) {
        Value tail = add_list_items(flat, row.syntax);
        row.tail = tail == V_NIL ? NO_ROW : flat_value(flat, tail);
    }
    for (size_t i = 0; row.type == HY_VECTOR && i < vector->length; i++)
        add_flat_item(flat, vector->items[i]);
    row.count = ROW_COUNT(flat->items, int32_t) - row.first;
    ROWS(flat->values, hy_flat_value)[index] = row;
}

/* ---- Nodes and variables ---- */

static int32_t add_flat_variable(Flattener *flat, Variable *variable)
{
    const Symbol *unique = unique_name(flat->ctx, variable);
    hy_flat_variable row = {.variable = (hy_variable *)variable,
                            .pointer = hy_variable_pointer((hy_variable *)variable),
                            .kind = (int32_t)hy_variable_kind_of((hy_variable *)variable),
                            .is_assigned = has_flag(variable, VARIABLE_ASSIGNED)};
    /* Apart from the initializer, whose order of evaluation C leaves open. */
    row.name = flat_symbol(flat, variable->symbol);
    row.unique_name = flat_text(flat, unique->text, symbol_length(unique));
    row.space = flat_symbol(flat, space_of_variable(flat->ctx, variable));
    row.library = flat_value(flat, hyi_library_of(variable));
    row.place = flat_place(flat, variable);
    return add_row(flat->ctx, flat->variables, &row, sizeof row);
}

/* Nearby variables have nearby serials, so this misses the cache less than a hash table does. */
static int32_t flat_variable(Flattener *flat, Variable *variable)
{
    size_t mask = flat->by_serial->length / sizeof(int32_t) - 1;
    int32_t *first = (int32_t *)(void *)flat->by_serial->data + (variable->serial & mask);

    if (*first == 0)
        *first = 1 + add_flat_variable(flat, variable);
    if (ROWS(flat->variables, hy_flat_variable)[*first - 1].variable == (hy_variable *)variable)
        return *first - 1;
    int32_t known = known_row(flat->rows, variable);
    return known != NO_ROW
               ? known
               : note_row(flat->ctx, flat->rows, variable, add_flat_variable(flat, variable));
}

static void add_flat_node(Flattener *flat, const Node *node, int32_t place)
{
    hy_flat_node row = {.core = (hy_core *)node,
                        .kind = (int32_t)node->kind,
                        .is_dotted = has_flag(node, NODE_DOTTED),
                        .count = (int32_t)child_count(node),
                        .operand = NO_ROW,
                        .place = place};
    Variable *variable = node_variable(node);

    if (variable)
        row.operand = flat_variable(flat, variable);
    else if (node->data)
        row.operand = flat_value(flat, hy_core_value(row.core));
    spend(flat->ctx, 4);
    add_row(flat->ctx, flat->nodes, &row, sizeof row);
}

/*
 * Add the children of a node, and push the rows of those that have their own. The nodes that a
 * macro inserts all have the place of its use, so many share their parent's.
 */
static void complete_node(Flattener *flat, int32_t index)
{
    hy_flat_node *row = &ROWS(flat->nodes, hy_flat_node)[index];
    const Node *node = (const Node *)row->core;
    int32_t place = row->place, first = ROW_COUNT(flat->nodes, hy_flat_node), count = row->count;

    row->first = first;
    for (int32_t i = 0; i < count; i++) {
        const Node *child = node->children[i];
        add_flat_node(flat, child,
                      position_of(child) == position_of(node) ? place : flat_place(flat, child));
    }
    while (count-- > 0)
        if (child_count(node->children[count]) > 0)
            push(flat->ctx, fixnum(first + count));
}

/* Unlike hyi_buffer_room(), this touches none of the memory. */
static void set_room(Context *ctx, Buffer *empty, size_t size)
{
    empty->store = new_unfilled_bytes(ctx, T_PRIVATE, size);
}

/* Growing the largest arrays would touch three times their memory, which costs more than a walk. */
static void make_room_for_tree(Flattener *flat, Node *root)
{
    Context *ctx = flat->ctx;
    size_t base = ctx->stack.top, nodes = 1, places = 1, variables = 0, serials = 16;

    for (push(ctx, root); ctx->stack.top > base;) {
        const Node *node = pop(ctx);
        size_t count = child_count(node);

        spend(ctx, 1 + count);
        nodes += count;
        while (count-- > 0) {
            Node *child = node->children[count];

            places += position_of(child) != position_of(node);
            variables += child->kind == HY_CORE_BINDER || child->kind == HY_CORE_DEFINE;
            if (child_count(child) > 0)
                push(ctx, child);
        }
    }
    variables += variables / 8; /* a guess at the free ones */
    while (serials < variables)
        serials *= 2;
    set_room(ctx, flat->nodes, nodes * sizeof(hy_flat_node));
    set_room(ctx, flat->variables, variables * sizeof(hy_flat_variable));
    set_room(ctx, flat->places, (places + variables) * sizeof(hy_flat_place));
    flat->by_serial = hyi_new_bytes(ctx, T_PRIVATE, NULL, serials * sizeof(int32_t));
}

static void add_tree(Flattener *flat, Node *root)
{
    Context *ctx = flat->ctx;
    size_t base = ctx->stack.top;

    make_room_for_tree(flat, root);
    add_flat_node(flat, root, flat_place(flat, root));
    for (push(ctx, fixnum(0)); ctx->stack.top > base;)
        complete_node(flat, (int32_t)fixnum_value(pop(ctx)));
}

/* ---- The whole ---- */

static const void *hand_out_rows(Context *ctx, const Buffer *buffer)
{
    push_on(ctx, &ctx->pool, buffer->store);
    return buffer->store->data;
}

static Bytes *finish_flat(const Flattener *flat)
{
    Context *ctx = flat->ctx;
    hy_flat result = {.nodes = hand_out_rows(ctx, flat->nodes),
                      .variables = hand_out_rows(ctx, flat->variables),
                      .values = hand_out_rows(ctx, flat->values),
                      .places = hand_out_rows(ctx, flat->places),
                      .items = hand_out_rows(ctx, flat->items),
                      .starts = hand_out_rows(ctx, flat->starts),
                      .bytes = hand_out_rows(ctx, flat->bytes),
                      .node_count = ROW_COUNT(flat->nodes, hy_flat_node),
                      .variable_count = ROW_COUNT(flat->variables, hy_flat_variable),
                      .value_count = ROW_COUNT(flat->values, hy_flat_value),
                      .place_count = ROW_COUNT(flat->places, hy_flat_place),
                      .item_count = ROW_COUNT(flat->items, int32_t),
                      .text_count = ROW_COUNT(flat->starts, int32_t) - 1};

    return hyi_new_bytes(ctx, T_PRIVATE, &result, sizeof result);
}

static Bytes *flatten(Context *ctx, Value root)
{
    Flattener flat = {.ctx = ctx, .rows = hyi_table_new(ctx), .texts = hyi_table_new(ctx)};
    Buffer **buffers[] = {&flat.nodes,  &flat.variables, &flat.values, &flat.items,
                          &flat.places, &flat.starts,    &flat.bytes};

    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        *buffers[i] = hyi_buffer_new(ctx);
    add_row(ctx, flat.starts, &(int32_t){0}, sizeof(int32_t));
    if (has_type(root, T_NODE))
        add_tree(&flat, root);
    else
        flat_value(&flat, root);
    for (int32_t i = 0; i < ROW_COUNT(flat.values, hy_flat_value); i++)
        complete_value(&flat, i);
    return finish_flat(&flat);
}

const hy_flat *hy_flatten(hy_context *ctx, const void *handle)
{
    GUARD(ctx, guard, NULL);
    Value root = hyi_need_handle(ctx, handle, SYNTAX_HANDLE | CORE_HANDLE);
    return (const void *)hand_out_text(ctx, &guard, flatten(ctx, root));
}

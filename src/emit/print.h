/* print.h: linked code as data and as text. Each fails with HY_ERR_TARGET. */
#ifndef HY_EMIT_PRINT_H
#define HY_EMIT_PRINT_H

#include "base/list.h"
#include "base/text.h"
#include "emit/tree.h"

/* `node` as data in the host's language; a program gives a list of forms. */
Value hyi_render_as_data(Context *ctx, const Node *node);

/* Where text goes: into `text`, and from there in pieces to `write`, unless that is NULL. */
typedef struct Sink {
    Context *ctx;
    Buffer *text;
    hy_output_fn *write;
    void *data;
    /*
     * A tree that cannot be written must give no text at all. So before the first piece of a long
     * text goes out, each node of `unchecked` that has a value or a global goes through `check`,
     * unless linking has made that needless: see NODE_WRITABLE.
     */
    const Node *unchecked;
    void (*check)(void *printer, const Node *node);
    void *printer;
} Sink;

/* One that drops all text. */
Sink hyi_null_sink(Context *ctx);

/* All of the text. Fails with HY_ERR_USAGE for an unknown format, and with HY_ERR_HOST. */
void hyi_print(Sink *sink, const Node *node, hy_format format);

/* ---- For the formats ---- */

void hyi_drain(Sink *sink);

/* A place at which the text so far may leave the buffer. */
static inline void allow_draining(Sink *sink)
{
    enum { PIECE_SIZE = 1 << 15 };

    if (UNLIKELY(sink->text->length >= PIECE_SIZE) && sink->write)
        hyi_drain(sink);
}

/* Things are numbered in the order in which they come up. */
typedef struct Numbering {
    Table *numbers;
    ListBuilder items;
} Numbering;

static inline size_t number_in(Context *ctx, Numbering *numbering, Value item)
{
    Value number = hyi_table_get(numbering->numbers, item);

    if (!number) {
        number = fixnum((intptr_t)numbering->numbers->count);
        hyi_table_put(ctx, numbering->numbers, item, number);
        append_item(ctx, &numbering->items, item);
    }
    return fixnum_size(number);
}

typedef struct SourceMap SourceMap;

/* Indented text; each form of a program ends with a newline. `map`, unless NULL, is told of it. */
void hyi_print_scheme(Sink *sink, const Node *node, SourceMap *map);

/* See docs/json.md. */
void hyi_print_json(Sink *sink, const Node *node);

/* `text` between quotes, in ASCII. */
void hyi_add_json_string(Context *ctx, Buffer *out, const char *text, size_t length);

/* The map from the text of hyi_print_scheme() to its sources. */
void hyi_print_source_map(Sink *sink, const Node *node);

/* The text of `node` begins after the `length` bytes that the current line has so far. */
void hyi_map_node(SourceMap *map, const Node *node, const unsigned char *line, size_t length);
void hyi_map_next_line(SourceMap *map);

#endif

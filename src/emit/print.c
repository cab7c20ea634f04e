/* print.c: choosing a format, and handing its text to the host in pieces. */
#include "emit/print.h"

#include "base/fail.h"
#include "emit/linker.h"

/* The names that linking has chosen, or has taken from the host's description, can be written. */
static inline bool needs_check(const Node *node)
{
    if (node->kind == HY_CORE_CONSTANT || node->kind == HY_CORE_DATUM ||
        node->kind == HY_CORE_IMPORT)
        return !is_fixnum(node->data);
    const Variable *variable = node_variable(node);
    return variable && variable->global && !has_flag(variable->global, GLOBAL_STANDS_IN);
}

/* The work is counted when the nodes are printed. */
static void check_whole_tree(const Sink *sink)
{
    Context *ctx = sink->ctx;
    size_t base = ctx->stack.top;

    for (push(ctx, (Value)sink->unchecked); ctx->stack.top > base;) {
        const Node *parent = pop(ctx);

        for (size_t i = child_count(parent); i-- > 0;) {
            Node *child = parent->children[i];
            if (child->kind == HY_CORE_LOCAL)
                continue;
            if (child->length > 1)
                push(ctx, child);
            if (child->data && needs_check(child))
                sink->check(sink->printer, child);
        }
    }
}

void hyi_drain(Sink *sink)
{
    Buffer *text = sink->text;

    if (sink->unchecked && !is_writable_program(sink->unchecked))
        check_whole_tree(sink);
    sink->unchecked = NULL;
    if (!sink->write(1, buffer_text(text), text->length, sink->data))
        hyi_fail(sink->ctx, HY_ERR_HOST, NULL, "the host could not take the output");
    text->length = 0;
}

static bool discard_text(int port, const char *text, size_t length, void *data)
{
    (void)port, (void)text, (void)length, (void)data;
    return true;
}

Sink hyi_null_sink(Context *ctx)
{
    return (Sink){.ctx = ctx, .text = hyi_buffer_new(ctx), .write = discard_text};
}

void hyi_print(Sink *sink, const Node *node, hy_format format)
{
    if (format == HY_FORMAT_SCHEME)
        hyi_print_scheme(sink, node, NULL);
    else if (format == HY_FORMAT_JSON)
        hyi_print_json(sink, node);
    else if (format == HY_FORMAT_SOURCE_MAP)
        hyi_print_source_map(sink, node);
    else
        hyi_fail(sink->ctx, HY_ERR_USAGE, NULL, "unknown format %d", (int)format);
    sink->unchecked = NULL;
    if (sink->write && sink->text->length > 0)
        hyi_drain(sink);
}

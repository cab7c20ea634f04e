/* reader.c: any bytes are read or refused, and what was read survives writing and reading again. */
#include "target.h"

static const char host[] = "(host h (version 1) (lexemes \"#!eof\" \"#!default\" \"#&\" \"#{\""
                           " \"#%\" \"#:\" \"{\" \"\\\\u\"))";

static void check_round_trip(hy_context *ctx, hy_syntax *data)
{
    const char *text = hy_write(ctx, data);
    hy_syntax *again = check_call(ctx, text) ? read_back(ctx, text) : NULL;

    if (!again)
        return;
    require(ctx, hy_type_of(hy_cdr(again)) == HY_NULL, "one datum was written");
    const char *second = hy_write(ctx, hy_car(again));
    if (check_call(ctx, second))
        require(ctx, strcmp(text, second) == 0, "it is written the same again");
}

/* Only a long text goes through the reader's cache of tokens. Blank lines make any text long. */
static void check_in_long_text(hy_context *ctx, hy_syntax *forms, const uint8_t *data, size_t size)
{
    enum { BLANK_LINES = 4096 };
    bool may_grow = size > 0 && data[0] != 0 && data[0] < 0xFE && data[size - 1] == ')';
    const char *expected = may_grow ? hy_write(ctx, forms) : NULL;
    char *text = expected ? malloc(size + BLANK_LINES) : NULL;

    if (!text)
        return;
    memcpy(text, data, size);
    memset(text + size, '\n', BLANK_LINES);
    const char *got = hy_write(ctx, hy_read(ctx, text, size + BLANK_LINES, "input"));
    free(text);
    require(ctx, got ? strcmp(got, expected) == 0 : hy_last_error(ctx)->status != HY_ERR_READ,
            "it reads the same in a long text");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hy_context *ctx = open_limited();

    /* What the text's own #!chezscheme allows must be read back without it. */
    hy_describe(ctx, hy_read(ctx, host, HY_TERMINATED, NULL));
    hy_syntax *forms = hy_read(ctx, (const char *)data, size, "input");

    if (check_call(ctx, forms)) {
        check_round_trip(ctx, forms);
        check_in_long_text(ctx, forms, data, size);
    }
    hy_close(ctx);
    return 0;
}

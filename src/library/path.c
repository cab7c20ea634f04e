/* path.c: where files are looked for, and reading them. */
#include "library/path.h"

#include <string.h>

#include "base/file.h"
#include "base/list.h"
#include "library/state.h"
#include "syntax/reader.h"

Source *hyi_source_of(const Context *ctx, const void *syntax)
{
    Position position = position_of(syntax);

    return hyi_source_at(ctx, position || !ctx->activity ? position : ctx->activity->task.place);
}

Bytes *hyi_directory_of(Context *ctx, const Source *source)
{
    const char *file = source && source->file ? bytes_text(source->file) : "";
    const char *slash = strrchr(file, '/');

#ifdef _WIN32
    const char *backslash = strrchr(slash ? slash : file, '\\');
    slash = backslash ? backslash : slash;
#endif
    return hyi_new_bytes(ctx, T_PRIVATE, file, slash ? (size_t)(slash + 1 - file) : 0);
}

static bool is_same_directory(const Bytes *a, const Bytes *b)
{
    return strcmp(a->length ? bytes_text(a) : "./", b->length ? bytes_text(b) : "./") == 0;
}

Value hyi_search_path(Context *ctx, const Source *source)
{
    Value added = ctx->library->paths;

    for (; source && source->includer; source = source->includer)
        spend(ctx, 1);
    Bytes *beside = hyi_directory_of(ctx, source);
    for (Value rest = added; rest != V_NIL; rest = cdr(rest))
        if (is_same_directory(car(rest), beside))
            return hyi_reverse(ctx, added);
    return hyi_reverse(ctx, cons(ctx, beside, added));
}

Source *hyi_open_source(Context *ctx, const char *path, Source *includer)
{
    Bytes *contents = hyi_load_file(ctx, path);

    if (!contents)
        return NULL;
    Source *source = hyi_decode_source(ctx, path, contents->data, contents->length);
    source->includer = includer;
    return source;
}

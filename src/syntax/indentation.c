/*
 * indentation.c: where the indentation of a text says that a closing bracket is missing.
 *
 * A list looks as if it had ended when a line in it begins no further right than its own bracket.
 * People write that on purpose too, so most such lines mean nothing. But a list that lacks its
 * closer takes that of the list around it, which takes the next, and so on outward. So the list at
 * fault is the unclosed one, or its last element before such a line, or the last element of that:
 * the innermost among these that has such a line itself.
 */
#include "syntax/indentation.h"

#include "base/heap.h"
#include "base/text.h"
#include "syntax/skim.h"

typedef struct IndentedList {
    Header header;
    struct IndentedList *outer;
    size_t least_column; /* of a line that goes on with it */
    MissingCloser suspect;
    Position opening;
} IndentedList;
TRACED_THROUGH(IndentedList, outer);

/* The columns of places that are asked for in rising order. */
typedef struct Ruler {
    const char *at;
    size_t column;
    bool is_first_on_line;
} Ruler;

static size_t column_at(Ruler *ruler, const char *place)
{
    enum { TAB_WIDTH = 8 };

    for (ruler->is_first_on_line = false; ruler->at < place; ruler->at++) {
        if (*ruler->at == '\n')
            *ruler = (Ruler){ruler->at, 0, true};
        else if (*ruler->at == '\t')
            ruler->column += TAB_WIDTH - ruler->column % TAB_WIDTH;
        else
            ruler->column += !is_continuation_byte(*ruler->at);
    }
    return ruler->column;
}

/* The body of a library is often not indented, and nor is data that begins on the next line. */
static bool may_be_flush(const char *after_bracket)
{
    static const char heads[][16] = {"library ", "define-library ", "module ", "\n"};

    for (size_t i = 0; i < COUNT_OF(heads); i++)
        if (has_prefix(after_bracket, heads[i]))
            return true;
    return false;
}

MissingCloser hyi_find_missing_closer(Context *ctx, Position unclosed)
{
    const Source *source = hyi_source_at(ctx, unclosed);
    Skimmer skimmer = hyi_skimmer_at(source, unclosed);
    Ruler ruler = {skimmer.text, 0, false};
    IndentedList *list = NULL;
    MissingCloser in_latest = {0}; /* the suspect of the list that the latest piece closed */

    for (Position end = unclosed;; end = skimmed_position(&skimmer, skimmer.at)) {
        Piece piece = hyi_skim(&skimmer);
        size_t column = column_at(&ruler, skimmer.start);

        spend(ctx, 2);
        if (list && !list->suspect.place &&
            (piece == PIECE_END ||
             (piece != PIECE_CLOSE && ruler.is_first_on_line && column < list->least_column)))
            list->suspect = in_latest.place ? in_latest : (MissingCloser){list->opening, end};
        if (list && (piece == PIECE_END || (!list->outer && list->suspect.place)))
            return list->suspect;
        if (list && list->outer && piece == PIECE_CLOSE) {
            in_latest = list->suspect.place ? list->suspect : in_latest;
            list = list->outer;
            continue;
        }
        in_latest = (MissingCloser){0};
        if (piece == PIECE_OPEN || !list) {
            IndentedList *inner = NEW_CLEARED(ctx, T_PRIVATE, IndentedList);
            inner->outer = list;
            inner->least_column = may_be_flush(skimmer.at) ? 0 : column + 1;
            inner->opening = skimmed_position(&skimmer, skimmer.start);
            list = inner;
        }
        column_at(&ruler, skimmer.at); /* a line that begins inside a string does not count */
    }
}

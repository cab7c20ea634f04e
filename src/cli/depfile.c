/* depfile.c: the files that an output depends on, as a rule for Make or Ninja. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

/*
 * Make and Ninja share no escape for these. The first few could end a rule or make it code. Ninja
 * takes the others for the end of a name, so it would miss the file and rebuild every time.
 */
#define UNSPELLABLE "\n\r\t;=|&'\"`*?<>^"

static void add_name(Text *rules, const char *name)
{
    size_t backslashes = 0; /* before an escape or the end, each needs another */

    for (;; name++) {
        bool is_special = strchr(" #:", *name) != NULL;

        for (; is_special && backslashes > 0; backslashes--)
            add_format(rules, "\\");
        if (*name == '\0')
            return;
        add_format(rules, "%s%c", is_special ? "\\" : *name == '$' ? "$" : "", *name);
        backslashes = *name == '\\' ? backslashes + 1 : 0;
    }
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static bool repeats_name(const Strings *files, size_t index)
{
    return index > 0 && strcmp(files->items[index], files->items[index - 1]) == 0;
}

/*
 * A rule for each file keeps Make going once that file is deleted. Ninja does not read \%, so a
 * name with % stands as a pattern that matches itself, and a pattern counts only if it has a
 * recipe.
 */
static void add_phony_rules(Text *rules, const Strings *files)
{
    for (size_t i = 0; i < files->count; i++) {
        if (!repeats_name(files, i)) {
            add_name(rules, files->items[i]);
            add_format(rules, "%s", strchr(files->items[i], '%') ? ": ;\n" : ":\n");
        }
    }
}

Exit write_depfile(const char *path, const char *target, Strings *files)
{
    Text rules = {0};

    for (size_t i = 0; i <= files->count; i++) {
        const char *name = i < files->count ? files->items[i] : target;

        if (strpbrk(name, i < files->count ? UNSPELLABLE : UNSPELLABLE "%"))
            return complain("cannot write %s: a rule for Make and Ninja cannot name the file %s",
                            path, name);
    }
    if (files->count > 1)
        qsort(files->items, files->count, sizeof(char *), compare_names);
    add_name(&rules, target);
    add_format(&rules, ":");
    for (size_t i = 0; i < files->count; i++) {
        if (!repeats_name(files, i)) {
            add_format(&rules, " ");
            add_name(&rules, files->items[i]);
        }
    }
    add_format(&rules, "\n");
    add_phony_rules(&rules, files);

    Exit status = write_output(path, rules.bytes);

    free(rules.bytes);
    return status;
}

/* command.c: any text passes through the command's own code, as its input and as its arguments. */
#include "cli.h"

#include <unistd.h>

#include "target.h"

enum { MOST_WORDS = 64 };

/* `words` has room for MOST_WORDS and a NULL. */
static void split_words(char *text, const char *separators, char **words)
{
    size_t count = 0;

    for (char *word = strtok(text, separators); word && count < MOST_WORDS;
         word = strtok(NULL, separators))
        words[count++] = word;
    words[count] = NULL;
}

static void set_standard_input(const uint8_t *data, size_t size)
{
    FILE *file = tmpfile();

    if (!file || fwrite(data, 1, size, file) != size || fflush(file) != 0 ||
        dup2(fileno(file), STDIN_FILENO) < 0)
        abort();
    fclose(file);
}

static void run_on_input(const Command *command, const char *flags)
{
    char *line = join_text(flags, strlen(flags), " --max-work 300k --max-memory 64M -");
    char *words[MOST_WORDS + 1];
    Options options = {0};
    Session session;

    split_words(line, " ", words);
    if (parse_options(command, words, &options) != EXIT_OK ||
        open_session(&session, &options) != EXIT_OK)
        abort();
    hy_set_loader(session.ctx, NULL, NULL);
    rewind(stdin);
    require(session.ctx, command->run(&session) != EXIT_TROUBLE, "only the program is at fault");
    close_session(&session);
    free_options(&options);
    free(line);
}

/* No command runs with these, as they may name any file. */
static void take_as_arguments(const uint8_t *data, size_t size)
{
    char *line = join_text((const char *)data, size, ""), *words[MOST_WORDS + 1];
    Options options = {0};

    split_words(line, "\n()", words);
    if (parse_options(&step_command, words, &options) == EXIT_OK || options.files.count > 1)
        write_depfile("-", "target", &options.files);
    free_options(&options);
    free(line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    set_standard_input(data, size);
    run_on_input(&step_command, "--format html");
    run_on_input(&step_command, size % 2 ? "--built-in --size 30" : "-m m -m my-or");
    run_on_input(&check_command, "--format json");
    take_as_arguments(data, size);
    return 0;
}

#include "io/mesh/nastran_cards.h"

#include "base/bounds.h"
#include "base/decimal.h"
#include "base/word.h"
#include "io/matrix/deck.h"
#include "io/mesh/include.h"

enum { LINE_FIELDS = 2 * BULK_GROUP, MOST_KINDS = 64 };

const char *card_text(const struct card *card, int field)
{
    return field < card->count ? card->fields[field].text : "";
}

static nnm_status bad_field(const struct card *card, int field, const char *expected)
{
    return BAD_TEXT(card->source, *card_text(card, field) ? card->fields[field].start : card->start,
                    card->error,
                    "field %d of this %s must be %s, not '%s': keep each field within its columns, "
                    "or put commas between them",
                    field % LINE_FIELDS + 2, card->name, expected, card_text(card, field));
}

nnm_status card_integer(const struct card *card, int field, int *value)
{
    const char *text = card_text(card, field);
    const char *rest = *text ? decimal_scan_integer(text, value) : text;
    return rest && !*rest ? NNM_OK : bad_field(card, field, "a whole number");
}

nnm_status card_number(const struct card *card, int field, double *value)
{
    const char *text = card_text(card, field);
    return !*text || decimal_parse(text, value) ? NNM_OK : bad_field(card, field, "a number");
}

nnm_status card_identifier(const struct card *card, int field, int *value)
{
    *value = 0;
    TRY(card_integer(card, field, value));
    return *value > 0 ? NNM_OK : bad_field(card, field, "a number from 1");
}

/* ---- One file ---- */

struct walk {
    const char *deck;
    struct card_visitor visitor;
    nnm_error *error;
};

struct bulk_file {
    const struct walk *walk;
    struct source source;
    struct pool pool;
    const char *bulk; /* where the bulk data start */
    struct card card;
    int room; /* for the card's fields */
    int kind_count;
    const char *kinds[MOST_KINDS]; /* that the file has, and the visitor wants */
};

static nnm_status add_field(struct bulk_file *file, struct bulk_field field)
{
    struct card *card = &file->card;
    if (card->count == file->room) {
        card->fields = pool_grow(&file->pool, card->fields, file->room++, sizeof field);
        if (!card->fields)
            return NO_MEMORY(card->error);
    }
    card->fields[card->count++] = field;
    return NNM_OK;
}

/* A line that stops short still counts in full. */
static nnm_status gather_fields(struct bulk_file *file, struct deck *deck)
{
    struct card *card = &file->card;
    card->count = 0;
    for (;;) {
        const struct bulk_line before = deck->line;
        struct bulk_field group[BULK_GROUP];
        bool found = false;
        TRY(deck_next_group(deck, group, &found, card->error));
        if (!found)
            return NNM_OK;
        while (deck->line.start != before.start && before.width == BULK_SMALL &&
               card->count % LINE_FIELDS != 0)
            TRY(add_field(file, (struct bulk_field){.start = before.start}));
        for (int i = 0; i < BULK_GROUP; i++)
            TRY(add_field(file, group[i]));
    }
}

static nnm_status visit_kind(struct bulk_file *file, const struct continuations *links,
                             const char *kind)
{
    const struct card_visitor *visitor = &file->walk->visitor;
    struct deck deck = deck_start(links, kind);
    deck.next = file->bulk;
    file->card.name = kind;
    for (;;) {
        bool found = false;
        TRY(deck_next_card(&deck, &found, file->card.error));
        if (!found)
            return NNM_OK;
        file->card.start = deck.card;
        TRY(gather_fields(file, &deck));
        TRY(visitor->visit(visitor->context, &file->card));
    }
}

/* Case control has lines such as "SPC = 1", which are no cards. */
static const char *find_bulk(const char *text)
{
    for (const char *line = text; *line; line = next_line(line)) {
        const char *rest = after_word(skip_blanks(line), "BEGIN");
        if (rest && after_word(skip_blanks(rest), "BULK"))
            return next_line(line);
    }
    return text;
}

static nnm_status walk_file(const struct walk *walk, const char *path, int depth);

/* A name in quotes may run over several lines, whose outer blanks do not count. */
static nnm_status include(const struct bulk_file *file, const char *line, const char *at, int depth)
{
    const struct walk *walk = file->walk;
    char name[PATH_MAX];
    char path[PATH_MAX];
    int length = 0;
    at = skip_blanks(at);
    const bool quoted = *at == '\'' || *at == '"';
    const char *end = quoted ? strchr(at + 1, *at) : at + strcspn(at, "$\n");
    for (at += quoted; end && at < end && length < PATH_MAX; at++) {
        if (*at != '\n')
            name[length++] = *at;
        while ((*at == '\n' || at + 1 == end) && length > 0 && is_blank(name[length - 1]))
            length--;
        if (*at == '\n')
            at = skip_blanks(at + 1) - 1;
    }
    if (length == 0)
        return BAD_TEXT(&file->source, line, walk->error,
                        "name the file to include, as in INCLUDE 'mesh.bdf'");
    TRY(include_find(walk->deck, &file->source, line, (struct cell){name, length}, depth, path,
                     walk->error));
    return walk_file(walk, path, depth + 1);
}

static void note_kind(struct bulk_file *file, const char *kind)
{
    for (int i = 0; i < file->kind_count; i++)
        if (file->kinds[i] == kind)
            return;
    if (kind && file->kind_count < MOST_KINDS)
        file->kinds[file->kind_count++] = kind;
}

static nnm_status walk_cards(struct bulk_file *file, int depth)
{
    file->bulk = find_bulk(file->source.text);
    for (const char *line = file->bulk; *(line = bulk_skip_comments(line));
         line = next_line(line)) {
        const char *name = after_word(skip_blanks(line), "INCLUDE");
        if (name)
            TRY(include(file, line, name, depth));
        else if (!bulk_has_sign(line))
            note_kind(file, file->walk->visitor.wanted(bulk_line_at(line).card.text));
    }
    struct continuations links;
    TRY(continuations_find(&links, &file->source, &file->pool, file->walk->error));
    for (int i = 0; i < file->kind_count; i++)
        TRY(visit_kind(file, &links, file->kinds[i]));
    return NNM_OK;
}

static nnm_status walk_file(const struct walk *walk, const char *path, int depth)
{
    struct bulk_file file = {walk, .card = {&file.source, .error = walk->error}};
    nnm_status status =
        source_read(&file.source, path, (size_t)MAX_MATRIX_FILE_MB << 20, walk->error);
    if (status == NNM_OK)
        status = walk_cards(&file, depth);
    source_free(&file.source);
    pool_release(&file.pool);
    return status;
}

nnm_status cards_visit(const char *path, struct card_visitor visitor, nnm_error *error)
{
    return walk_file(&(struct walk){path, visitor, error}, path, 0);
}

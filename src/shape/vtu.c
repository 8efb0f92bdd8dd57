#include "shape/vtu.h"

#include <stdint.h>
#include <string.h>
#include <zlib.h>

#include "output/file.h"

static const struct {
    const char *name;
    size_t size;
} TYPES[] = {[VTU_BYTE] = {"UInt8", 1},
             [VTU_INT] = {"Int32", 4},
             [VTU_FLOAT] = {"Float32", 4},
             [VTU_DOUBLE] = {"Float64", 8}};

_Static_assert(sizeof(int) == 4 && sizeof(bool) == 1, "arrays are written as they lie in memory");

/* ---- Arrays ---- */

static size_t base64_length(size_t bytes)
{
    return (bytes + 2) / 3 * 4;
}

static char *put_base64(const void *data, size_t count, char *text)
{
    static const char digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    const unsigned char *bytes = data;
    for (size_t at = 0; at < count; at += 3) {
        unsigned long group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (at + k < count ? bytes[at + k] : 0);
        for (size_t k = 0; k < 4; k++)
            *text++ = digits[at + k <= count ? group >> (18 - 6 * k) & 63 : 64];
    }
    return text;
}

/* As one block. Its header is encoded apart: the count of blocks, the size of each and of the last,
 * and their sizes when compressed. */
void vtu_pack(struct vtu_array *array, const void *values, struct pool *pool)
{
    const size_t size = array->tuples * array->components * TYPES[array->type].size;
    struct pool scratch = {0};
    uLongf compressed = compressBound(size);
    Bytef *block = TAKE(&scratch, Bytef, compressed);
    const bool done = block && compress2(block, &compressed, values, size, Z_BEST_SPEED) == Z_OK;
    unsigned char header[4 * sizeof(uint64_t)];
    memcpy(header, (const uint64_t[]){1, size, size, compressed}, sizeof header);
    char *text =
        done ? TAKE(pool, char, base64_length(sizeof header) + base64_length(compressed) + 1)
             : NULL;
    if (text)
        put_base64(block, compressed, put_base64(header, sizeof header, text));
    array->packed = text;
    pool->failed |= !text;
    pool_release(&scratch);
}

/* ---- Cells ---- */

/* VTK's numbers for them, linear and quadratic. */
static const unsigned char CELL_TYPES[][2] = {
    [FORM_POINTS] = {1, 1},  [FORM_LINE] = {3, 21},   [FORM_TRIANGLE] = {5, 22},
    [FORM_QUAD] = {9, 23},   [FORM_TET] = {10, 24},   [FORM_PYRAMID] = {14, 27},
    [FORM_WEDGE] = {13, 26}, [FORM_BRICK] = {12, 25},
};

struct cells {
    int count, length;
    int *connectivity, *offsets, *numbers;
    unsigned char *types;
};

/* VTK has a line's middle last, and a wedge's triangles the other way round. */
static int source_of(enum form form, bool quadratic, int at)
{
    static const int wedge[] = {0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13};
    return form == FORM_WEDGE ? wedge[at] : form == FORM_LINE && quadratic ? (3 - at) % 3 : at;
}

static void add_cell(struct cells *cells, int number, enum form form, bool quadratic,
                     const int *nodes)
{
    for (int at = 0; at < form_nodes(form, quadratic); at++)
        cells->connectivity[cells->length++] = nodes[source_of(form, quadratic, at)];
    cells->numbers[cells->count] = number;
    cells->types[cells->count] = CELL_TYPES[form][quadratic];
    cells->offsets[cells->count++] = cells->length;
}

/* A point shows only as part of a cell, so a node that moves alone gets one. */
static void list_cells(const struct body *body, struct cells *cells)
{
    const struct mesh *mesh = &body->mesh;
    for (int e = 0; e < mesh->element_count; e++) {
        const struct mesh_element *element = &mesh->elements[e];
        for (int i = 0; i < (element->form == FORM_POINTS ? element->count : 1); i++)
            add_cell(cells, element->number, element->form, element->quadratic,
                     mesh->connections + element->first + i);
    }
    for (int i = 0; i < mesh->node_count; i++)
        if (!body->connected[i] && model_has_node(body->model, mesh->nodes[i].number))
            add_cell(cells, 0, FORM_POINTS, false, &i);
}

static struct vtu_array packed(const char *name, enum vtu_type type, int components, int tuples,
                               const void *values, struct pool *pool)
{
    struct vtu_array array = {.type = type, .components = components, .tuples = tuples};
    snprintf(array.name, sizeof array.name, "%s", name);
    vtu_pack(&array, values, pool);
    return array;
}

static void pack_grid(struct vtu_grid *grid, const struct body *body, struct pool *scratch,
                      struct pool *pool)
{
    const struct mesh *mesh = &body->mesh;
    const int nodes = mesh->node_count;
    size_t room = nodes;
    for (int e = 0; e < mesh->element_count; e++)
        room += mesh->elements[e].count;
    struct cells cells = {.connectivity = TAKE(scratch, int, room),
                          .offsets = TAKE(scratch, int, room),
                          .numbers = TAKE(scratch, int, room),
                          .types = TAKE(scratch, unsigned char, room)};
    struct xyz *positions = TAKE(scratch, struct xyz, nodes);
    int *numbers = TAKE(scratch, int, nodes);
    if (scratch->failed)
        return;
    list_cells(body, &cells);
    for (int i = 0; i < nodes; i++) {
        positions[i] = mesh->nodes[i].position;
        numbers[i] = mesh->nodes[i].number;
    }
    grid->points = packed("position", VTU_DOUBLE, 3, nodes, positions, pool);
    grid->connectivity = packed("connectivity", VTU_INT, 1, cells.length, cells.connectivity, pool);
    grid->offsets = packed("offsets", VTU_INT, 1, cells.count, cells.offsets, pool);
    grid->types = packed("types", VTU_BYTE, 1, cells.count, cells.types, pool);
    grid->node = packed("node", VTU_INT, 1, nodes, numbers, pool);
    grid->known = packed("known", VTU_BYTE, 1, nodes, body->known, pool);
    grid->element = packed("element", VTU_INT, 1, cells.count, cells.numbers, pool);
}

nnm_status vtu_grid_init(struct vtu_grid *grid, const struct body *body, struct pool *pool,
                         nnm_error *error)
{
    struct pool scratch = {0};
    pack_grid(grid, body, &scratch, pool);
    const bool failed = scratch.failed || pool->failed;
    pool_release(&scratch);
    return failed ? NO_MEMORY(error) : NNM_OK;
}

/* ---- The file ---- */

static void put_arrays(int count, const struct vtu_array *arrays, FILE *stream)
{
    for (const struct vtu_array *array = arrays; array < arrays + count; array++) {
        fprintf(stream, "<DataArray Name=\"%s\" type=\"%s\" NumberOfTuples=\"%zu\"", array->name,
                TYPES[array->type].name, array->tuples);
        if (array->components > 1)
            fprintf(stream, " NumberOfComponents=\"%d\"", array->components);
        fputs(" format=\"binary\">\n", stream);
        fputs(array->packed, stream);
        fputs("\n</DataArray>\n", stream);
    }
}

static nnm_status write_vtu(const void *content, FILE *stream, nnm_error *error)
{
    (void)error;
    const struct vtu *vtu = content;
    const struct vtu_grid *grid = vtu->grid;
    fprintf(stream,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
            "byte_order=\"%s\" header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n"
            "<UnstructuredGrid>\n<FieldData>\n",
            __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
    put_arrays(vtu->fact_count, vtu->facts, stream);
    fprintf(stream,
            "</FieldData>\n<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<Points>\n",
            grid->points.tuples, grid->types.tuples);
    put_arrays(1, &grid->points, stream);
    fputs("</Points>\n<Cells>\n", stream);
    put_arrays(3, (const struct vtu_array[]){grid->connectivity, grid->offsets, grid->types},
               stream);
    fprintf(stream, "</Cells>\n<PointData Vectors=\"%s\">\n", vtu->vectors[0].name);
    put_arrays(vtu->vector_count, vtu->vectors, stream);
    put_arrays(2, (const struct vtu_array[]){grid->node, grid->known}, stream);
    fputs("</PointData>\n<CellData>\n", stream);
    put_arrays(1, &grid->element, stream);
    fputs("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", stream);
    return NNM_OK;
}

nnm_status vtu_save(const struct vtu *vtu, const char *path, nnm_error *error)
{
    return file_save(write_vtu, vtu, path, error);
}

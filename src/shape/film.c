#include "shape/film.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "output/file.h"

struct film {
    const char *folder; /* as seen from the collection */
    int frames;
};

int frame_digits(int frames)
{
    return frames > 1000 ? 4 : frames > 100 ? 3 : 2;
}

static void put_escaped(const char *text, FILE *stream)
{
    for (; *text; text++)
        fprintf(stream, strchr("&<\"\t\n\r", *text) ? "&#%d;" : "%c", *text);
}

static nnm_status write_collection(const void *content, FILE *stream, nnm_error *error)
{
    (void)error;
    const struct film *film = content;
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n",
          stream);
    for (int n = 0; n < film->frames; n++) {
        fprintf(stream, "<DataSet timestep=\"%.9g\" part=\"0\" file=\"", (double)n / film->frames);
        put_escaped(film->folder, stream);
        fprintf(stream, "/%0*d.vtu\"/>\n", frame_digits(film->frames), n);
    }
    fputs("</Collection>\n</VTKFile>\n", stream);
    return NNM_OK;
}

nnm_status film_save(struct vtu first, int frames, const char *path, nnm_error *error)
{
    char folder[PATH_MAX];
    char file[PATH_MAX + 32];
    const int stem = (int)(strlen(path) - strlen(".vtu"));
    if (snprintf(folder, sizeof folder, "%.*s.frames", stem, path) >= PATH_MAX)
        return file_failure(path, ENAMETOOLONG, error);
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return file_failure(folder, errno, error);
    for (int n = 0; n < frames; n++, first.vectors += first.vector_count) {
        snprintf(file, sizeof file, "%s/%0*d.vtu", folder, frame_digits(frames), n);
        TRY(vtu_save(&first, file, error));
    }
    const char *slash = strrchr(folder, '/');
    snprintf(file, sizeof file, "%.*s.pvd", stem, path);
    return file_save(write_collection, &(struct film){slash ? slash + 1 : folder, frames}, file,
                     error);
}

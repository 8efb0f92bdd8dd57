/* Seeded steel structures, as an engineer would model them. */
#ifndef NNM_TESTS_CAMPAIGN_STRUCTURES_H
#define NNM_TESTS_CAMPAIGN_STRUCTURES_H

#include <stdbool.h>

enum family {
    CANTILEVER, /* with a stop near its tip */
    TUBE,       /* in one to three loose supports */
    DAMPER,     /* a cantilever with a slider */
    FLOATING,   /* a free tube between two supports */
    TWINS,      /* two equal cantilevers, so that every frequency is repeated */
    FAMILIES
};

enum question { UNDAMPED_MODE, DAMPED_MODE, RESPONSE, QUESTIONS };

enum end { END_FREE, END_PINNED, END_CLAMPED };

/* Everything stands at a node of a mesh of this many elements. */
enum { PLACES = 20, MOST_CONTACTS = 3, MODEL_TEXT = 2048 };

struct fitting {
    int place;
    bool both_sides;
    double gap, stiffness;
    double limit; /* of a slider; 0 for a stop */
};

struct design {
    enum family family;
    enum question question;
    enum end ends[2];
    int elements;
    double length, area, inertia;
    double ratio; /* of a contact's stiffness to the structure's */
    int contact_count;
    struct fitting contacts[MOST_CONTACTS];
    double damping;
    int mode;         /* from 1, with the rigid ones */
    int shaken;       /* the place of a response's force */
    double overdrive; /* the linear resonance, over the motion at which the first contact acts */
};

extern const char *const FAMILY_NAMES[FAMILIES];

struct design draw_design(int seed, bool response);

/* The beam alone, in PLACES elements. */
void write_bare_model(const struct design *design, char text[MODEL_TEXT]);

/* A force of 0 leaves the excitation out. */
void write_model(const struct design *design, double force, char text[MODEL_TEXT]);

/* The index of the deflection at a place of the bare model. */
int dof_at(const struct design *design, int place);

#endif

/* Finite-element models for the benchmark, which CalculiX turns into matrices. */
#ifndef NNM_BENCH_DECKS_H
#define NNM_BENCH_DECKS_H

/* board.yaml: a circuit board in shells, clamped on two edges, with a snubber at its centre. */
void export_board(const char *folder);

/* block.yaml: a free steel block with a stop at a corner. Its square section repeats modes. */
void export_block(const char *folder);

void write_text(const char *folder, const char *name, const char *text);

#endif

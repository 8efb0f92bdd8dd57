/* The writers. They leave it to their caller to check the stream for errors. */
#ifndef NNM_OUTPUT_FORMATS_H
#define NNM_OUTPUT_FORMATS_H

#include "output/json_stream.h"
#include "result/storage.h"

typedef nnm_status result_writer(const nnm_result *result, FILE *stream, nnm_error *error);

result_writer write_table;
result_writer write_csv;
result_writer write_json;

/* Those members of the JSON document. */
void put_columns(struct stream *stream, const nnm_result *result);
void put_trend(struct stream *stream, const nnm_result *result);

#endif

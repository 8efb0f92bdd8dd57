/* Marks a hot loop for compilation once per vector unit; the loader picks the copy to run. */
#ifndef NNM_BASE_SIMD_H
#define NNM_BASE_SIMD_H

/* The picker runs before ThreadSanitizer has started, which it does not survive. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) &&                             \
    !defined(__SANITIZE_THREAD__) && !defined(NNM_PORTABLE)
#if __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else /* it cannot pick by those levels */
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#endif
#else
#define VECTORISED
#endif

/* Four neighbouring numbers, at any address. */
typedef double quartet __attribute__((vector_size(4 * sizeof(double)), aligned(8), may_alias));

/* For a part of such a loop: left as a function of its own, it would be compiled only once. */
#define VECTOR_PART static inline __attribute__((always_inline))

#endif

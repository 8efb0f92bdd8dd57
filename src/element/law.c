#include "element/law.h"

int piece_at(const double *kinks, int count, double strain)
{
    int low = 0;
    while (low < count) {
        const int middle = (low + count) / 2;
        if (kinks[middle] < strain)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

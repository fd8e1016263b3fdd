/* The floor: the paper's bare height loop, with its one array. */
#include <stdint.h>
#include <stdlib.h>

int32_t root_height(const int32_t *parent, int32_t n) {
    int32_t *height = calloc(n, sizeof *height);
    for (int32_t end = n - 1; end > 0; end--)
        if (height[end] + 1 > height[parent[end]])
            height[parent[end]] = height[end] + 1;
    int32_t result = height[0];
    free(height);
    return result;
}

#include "audit/trees.h"

#include <stdlib.h>

#include "base/memory.h"

void forest_init_coloured(forest *f, slong pruned, slong colours)
{
    *f = (forest){.order = 1, .pruned = pruned, .end = {0, colours}};
    while (f->count < colours)
        *APPEND(f->trees, f->count) = (rooted_tree){.order = 1, .symmetry = 1, .density = 1};
}

void forest_init(forest *f, slong pruned)
{
    forest_init_coloured(f, pruned, 1);
}

void forest_clear(forest *f)
{
    for (slong i = 0; i < f->count; i++)
        fmpz_clear(&f->trees[i].density);
    free(f->trees);
}

static void graft(forest *f, slong trunk, slong branch)
{
    rooted_tree *tree = APPEND(f->trees, f->count);
    const rooted_tree *u = f->trees + trunk, *v = f->trees + branch;
    *tree = (rooted_tree){.trunk = trunk, .branch = branch, .order = u->order + v->order};
    tree->copies = u->branch == branch ? u->copies + 1 : 1;
    tree->symmetry = u->symmetry * v->symmetry * (double)tree->copies;
    fmpz_divexact_si(&tree->density, &u->density, u->order);
    fmpz_mul(&tree->density, &tree->density, &v->density);
    fmpz_mul_si(&tree->density, &tree->density, tree->order);
}

/* Within an order, trees come by their last branch, and so the bush comes first. */
static bool grow(forest *f)
{
    const slong order = f->order + 1;
    for (slong branch = 0; branch < f->end[f->order]; branch++) {
        const slong size = f->trees[branch].order;
        if (size > 1 && size <= f->pruned)
            continue;
        for (slong trunk = f->end[order - size - 1];
             trunk < f->end[order - size] && f->trees[trunk].branch <= branch; trunk++) {
            if (f->count == FOREST_MAX_TREES)
                return false;
            graft(f, trunk, branch);
        }
    }
    f->end[++f->order] = f->count;
    return true;
}

bool forest_reach(forest *f, slong order)
{
    while (f->order < order)
        if (f->order == FOREST_MAX_ORDER || !grow(f))
            return false;
    return true;
}

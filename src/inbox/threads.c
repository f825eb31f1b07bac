#include "inbox/threads.h"

#include "inbox/core.h"

/* Nodes are numbered id + 1, so that zeroed memory means "none". */
struct node {
    uint32_t parent;
    uint32_t first_child;
    uint32_t next_sibling;
    uint32_t ancestor; /* a short cut towards the root */
    uint32_t replies;
    bool included;
    bool placed;
};

struct slot {
    uint64_t hash;
    uint32_t node;
};

struct forest {
    struct inbox *inbox;
    struct node *nodes;
    struct slot *slots; /* open addressing, from a message id to the node that stands for it */
    size_t slot_mask;
};

static struct slot *find_slot(const struct forest *forest, uint64_t hash)
{
    size_t index = (hash ^ hash >> 32) & forest->slot_mask;
    while (forest->slots[index].node && forest->slots[index].hash != hash)
        index = (index + 1) & forest->slot_mask;
    return &forest->slots[index];
}

/* The node that stands for hash, which becomes node if there was none. */
static uint32_t claim(struct forest *forest, uint64_t hash, uint32_t node)
{
    struct slot *slot = find_slot(forest, hash);
    if (!slot->node)
        *slot = (struct slot){hash, node};
    return slot->node;
}

static uint32_t root_of(struct forest *forest, uint32_t node)
{
    struct node *nodes = forest->nodes;
    for (uint32_t above; (above = nodes[node].ancestor); node = above)
        if (nodes[above].ancestor)
            nodes[node].ancestor = nodes[above].ancestor;
    return node;
}

/* Where the first message of a thread is missing, its oldest reply stands in for it. */
static void adopt(struct forest *forest, uint32_t child, const struct record *record)
{
    uint32_t parent = find_slot(forest, record->parent_hash)->node;
    if (!parent)
        parent = claim(forest, record->root_hash, child);
    uint32_t root = root_of(forest, parent);
    if (root == child) /* references can run in a circle */
        return;
    forest->nodes[child].parent = parent;
    forest->nodes[child].ancestor = root;
    forest->nodes[root].replies += forest->nodes[child].replies + 1;
}

static const struct record *included_record(const struct forest *forest, popview_id id)
{
    return forest->nodes[id + 1].included ? entry_of(forest->inbox, id)->record : NULL;
}

static void link_nodes(struct forest *forest)
{
    size_t count;
    const popview_id *order = inbox_messages(forest->inbox, &count);
    for (size_t i = 0; i < count; i++) {
        const struct record *record = included_record(forest, order[i]);
        if (record && record->own_hash)
            claim(forest, record->own_hash, order[i] + 1);
    }
    for (size_t i = 0; i < count; i++) {
        const struct record *record = included_record(forest, order[i]);
        if (record && record->parent_hash)
            adopt(forest, order[i] + 1, record);
    }
    for (size_t i = count; i > 0; i--) {
        struct node *node = &forest->nodes[order[i - 1] + 1];
        if (node->parent) {
            node->next_sibling = forest->nodes[node->parent].first_child;
            forest->nodes[node->parent].first_child = order[i - 1] + 1;
        }
    }
}

static void show(struct listing *listing, uint32_t node, struct list_thread thread)
{
    popview_id id = node - 1;
    g_array_append_val(listing->shown, id);
    g_array_append_val(listing->threads, thread);
}

static void show_thread(struct forest *forest, uint32_t root)
{
    struct listing *listing = &forest->inbox->listing;
    const struct node *nodes = forest->nodes;
    bool toggled = entry_of(forest->inbox, root - 1)->flags & ENTRY_FOLD_TOGGLED;
    bool folded = nodes[root].replies > 0 && listing->folded != toggled;
    show(listing, root, (struct list_thread){.replies = nodes[root].replies, .folded = folded});
    unsigned depth = 1;
    for (uint32_t node = folded ? 0 : nodes[root].first_child; node;) {
        show(listing, node, (struct list_thread){depth, .last = !nodes[node].next_sibling});
        if (nodes[node].first_child) {
            node = nodes[node].first_child;
            depth++;
            continue;
        }
        for (; node != root && !nodes[node].next_sibling; depth--)
            node = nodes[node].parent;
        node = nodes[node].next_sibling;
    }
}

void threads_arrange(struct inbox *inbox, const GArray *ids)
{
    /* Each message claims two slots at most. */
    size_t slot_count = (size_t)1 << g_bit_storage(2 * (gulong)ids->len + ids->len / 2);
    struct node *nodes = g_new0(struct node, inbox->entries->len + 1);
    struct slot *slots = g_new0(struct slot, slot_count);
    struct forest forest = {inbox, nodes, slots, slot_count - 1};
    for (size_t i = 0; i < ids->len; i++)
        nodes[id_at(ids, i) + 1].included = true;
    link_nodes(&forest);
    for (size_t i = 0; i < ids->len; i++) {
        uint32_t root = root_of(&forest, id_at(ids, i) + 1);
        if (!nodes[root].placed)
            show_thread(&forest, root);
        nodes[root].placed = true;
    }
    g_free(nodes);
    g_free(slots);
}

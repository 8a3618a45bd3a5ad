"""A binary heap for kernels: the first rows of a table, each a distance and a vertex."""

from discovery.core.digraph import Ints
from discovery.core.kernels import inner

DISTANCE, VERTEX = 0, 1


@inner
def push(heap: Ints, size: int, distance: int, vertex: int) -> None:
    """Add a row to a heap that has `size` so far."""
    hole = size
    while hole > 0 and heap[(hole - 1) // 2, DISTANCE] > distance:
        above = (hole - 1) // 2
        heap[hole, DISTANCE], heap[hole, VERTEX] = heap[above, DISTANCE], heap[above, VERTEX]
        hole = above
    heap[hole, DISTANCE], heap[hole, VERTEX] = distance, vertex


@inner
def pop(heap: Ints, size: int) -> tuple[int, int]:
    """Take the row of least distance out of a heap that has `size` so far."""
    distance, vertex = heap[0, DISTANCE], heap[0, VERTEX]
    last, hole, child = size - 1, 0, 1
    while child < last:
        child += heap[child + 1, DISTANCE] < heap[child, DISTANCE]
        if heap[child, DISTANCE] >= heap[last, DISTANCE]:
            break
        heap[hole, DISTANCE], heap[hole, VERTEX] = heap[child, DISTANCE], heap[child, VERTEX]
        hole, child = child, 2 * child + 1
    heap[hole, DISTANCE], heap[hole, VERTEX] = heap[last, DISTANCE], heap[last, VERTEX]
    return distance, vertex

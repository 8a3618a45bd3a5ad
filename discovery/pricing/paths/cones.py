"""A warm start for the price fields: cones, under which all near sites make the same offer."""

import numpy as np

from discovery.branching.rounding import Rounding
from discovery.branching.task import Task, divide_up
from discovery.core.blocks import WIDTH, BlockTable, layout_of
from discovery.core.digraph import Ints, Mask
from discovery.core.kernels import Matrix, in_place_kernel
from discovery.core.prices import Prices
from discovery.core.trips import TripTable
from discovery.pricing.paths.region import PathRegion


def cones(task: Task, region: PathRegion, columns: Ints, serve: float) -> Prices:
    """p(x, v) = max(0, serve - c(x, v))"""
    rounding = Rounding(task, serve / 2**12)
    [height] = rounding.fields(np.array([serve])).tolist()
    per_cost = task.scale / rounding.quantum
    where = region.table, region.vertices, np.argsort(columns), height, per_cost
    near = np.zeros((region.graph.order, divide_up(len(columns), WIDTH)), np.bool_)
    _mark_cones(*where, near)
    layout = layout_of(near)
    fields = BlockTable(layout, np.zeros((len(layout.group), WIDTH), np.int32))
    _fill_cones(*where, fields)
    return Prices(rounding.quantum, np.zeros(len(columns), np.int64), columns, fields)


@in_place_kernel
def _mark_cones(
    table: TripTable,
    vertices: Ints,
    column_of: Ints,
    height: int,
    per_cost: float,
    near: Matrix[Mask],
) -> None:
    for v, vertex in enumerate(vertices):
        for k in range(table.first[vertex], table.first[vertex + 1]):
            if table.costs[k] * per_cost < height:
                near[v, column_of[table.sites[k]] // WIDTH] = True


@in_place_kernel
def _fill_cones(
    table: TripTable,
    vertices: Ints,
    column_of: Ints,
    height: int,
    per_cost: float,
    fields: BlockTable,
) -> None:
    row, values = fields.layout.row, fields.values
    for v, vertex in enumerate(vertices):
        for k in range(table.first[vertex], table.first[vertex + 1]):
            price, c = height - table.costs[k] * per_cost, column_of[table.sites[k]]
            if price > 0:
                values[row[v, c // WIDTH], c % WIDTH] = round(price)

import numpy as np
import pytest

from discovery.instance import indexed_of
from discovery.pricing.paths.region import PathRegion
from discovery.pricing.paths.splitting import split_at_fork
from sampling import tiny_instance


def paths(region, walk=None):
    """The vertex sequences of the region's paths that repeat no vertex."""
    walk = walk or [region.source]
    if walk[-1] == region.target:
        yield tuple(region.vertices[walk].tolist())
    elif len(walk) < region.tokens:
        for v in region.graph.successors(walk[-1]).tolist():
            if region.vertices[v] not in region.vertices[walk]:
                yield from paths(region, [*walk, v])


@pytest.fixture(scope="module")
def regions():
    problems = (tiny_instance(seed, most_vertices=9, most_tokens=7) for seed in range(200))
    return [PathRegion.of(p) for i in problems if (p := indexed_of(i).problem).candidates.size]


def test_visiting_keeps_just_the_paths_through_a_waypoint(regions):
    for seed, region in enumerate(regions):
        waypoints = np.random.default_rng(seed).random(region.graph.order) < 0.3
        waypoints[region.source] = False
        wanted = set(region.vertices[waypoints].tolist())
        part = region.visiting(waypoints, 1)
        assert sorted(paths(part.region)) == sorted(p for p in paths(region) if wanted & set(p))
        assert (region.vertices[part.nodes] == part.region.vertices).all()
        assert (region.graph.heads[part.arcs] == part.nodes[part.region.graph.heads]).all()


def test_a_fork_loses_no_path_and_none_is_found_on_a_single_path(regions):
    forks = 0
    for region in regions:
        every = set(paths(region))
        walk = np.searchsorted(region.vertices, min(every)).tolist()
        if split := split_at_fork(region, walk, None):
            forks += 1
            assert {path for part in split.parts for path in paths(part.region)} == every
            assert all(part.region.graph.size < region.graph.size for part in split.parts)
        else:
            assert len(every) == 1
    assert 20 < forks < len(regions)

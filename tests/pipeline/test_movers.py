from discovery import generators, solve
from discovery_checkers.untrusted import interleaving


def test_the_checker_needs_no_search_for_who_makes_which_move(monkeypatch):
    monkeypatch.delattr(interleaving, "_Progress")
    for seed in range(5):
        instance = generators.two_graphs(16, objective="longest", seed=seed)
        result = solve(instance, moves=True, proof=True)
        assert result.moves and not result.verdict.claimed
        assert "keep each token on its own route" in str(result.verdict)

from pytest import approx

from relia.methods.residual_life import rank_obsolescence

HEADER = "item,manufacturer,model,status,installed,significance,demand,stock,identified,resolved,incidents"
ITEMS = f"""{HEADER}
    board,m,b,obsolete,30,5,4,10,,,2
    relay,m,r,expected,50,2,8,60,,,
    lamp,,l,obsolete,10,1,0,0,,,1
    meter,m,e,obsolete,5,5,1,10,,,
    fuse,m,f,available,99,5,90,0,,,
    fan,m,n,obsolete,7,5,3,0,2024-01-01,2024-03-01,
"""


def rank(load, items=ITEMS, **settings):
    params, data = load(items=items, obsolescence=settings)
    return rank_obsolescence(data, params)


def test_scores_worked_by_hand(load):
    ranking = rank(load)
    assert ranking.ranked["item"].tolist() == ["board", "relay", "lamp"]
    assert ranking.ranked["score"].tolist() == approx([(1 + 0.5 + 0.75) / 3, (0.4 + 1 + 0.25) / 3, (0.2 + 0 + 1) / 3])
    assert ranking.ranked["priority"].tolist() == [1, 2, 2]
    reasons = dict(ranking.struck_off[["item", "reason"]].to_numpy())
    assert reasons == {"fan": "resolved", "fuse": "available", "meter": "stocked"}


def test_the_users_weights_set_the_order(load):
    ranking = rank(load, weights={"significance": 0, "demand": 0, "stock": 2})
    assert ranking.ranked["item"].tolist() == ["lamp", "board", "relay"]


def test_indicators_count_what_is_recorded_and_no_more(load):
    indicators = rank(load, safety_components=900).indicators
    assert (indicators.obsolete_components, indicators.obsolete_share) == (45, 0.05)
    assert (indicators.unidentified, indicators.mean_closing_days, indicators.reviewed) == (1, 60, None)
    assert (indicators.totals["incidents"], indicators.totals["lost_generation"]) == (3, None)


def test_an_empty_list(load):
    ranking = rank(load, HEADER)
    assert ranking.ranked.empty and ranking.indicators.by_priority == {1: 0, 2: 0, 3: 0}

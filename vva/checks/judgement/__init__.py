"""Criteria that people decide: a recorded judgement of a file, or a vote."""

MODULES = {
    "attachment": "attachment",
    "panel_vote": "panel-vote",
}

# A vva project. Edit this file, then apply it with `vva load`; `vva check` lists what is still missing.
# Only `name` is required, and a key without a value counts as absent. All values are at full scale.
# The channels, conditions and intended use below are examples: replace them before you import data.

name: New accreditation

simulation:
  name:
  version:  # only simulations made by this version count as evidence
  developer:

vessel:
  name:
  type:
  length_m:
  beam_m:
  draught_m:
  displacement_t:
  angle_of_maximum_gz_deg:

documents:  # the title page
  programme:
  version:
  preparer:
  sponsor:
  distribution_statement:
  marking:  # printed at the top and bottom of every page
  paper: a4  # or letter

# A channel with a physical limit is critical, unless it says `critical: false`. The limits of the four boxes are
# shares of the physical limit, so choose it for your ship. instrument_uncertainty is a 90% half-width.
# `speed` (kn) and `heading` (deg) are compared by their means; leave them out if the runs do not record them.
channels:
  - {name: roll, unit: deg, physical_limit: 30, instrument_uncertainty: 0}
  - {name: pitch, unit: deg, physical_limit: 8}
  - {name: speed, unit: kn}
  - {name: heading, unit: deg}
  # - {name: wave, unit: m}   # If the runs record the wave elevation, the sea is verified.

# Heading 0 is following seas and 180 head seas. uncertainty_percent allows for the basin missing the condition.
# For a matrix of conditions, several vessels, or full-scale trials, see docs/definition.md.
conditions:
  - {id: C1, speed_kn: 10, heading_deg: 45, wave_height_m: 5, modal_period_s: 11, uncertainty_percent: 0}
  - {id: C2, speed_kn: 10, heading_deg: 90, wave_height_m: 5, modal_period_s: 11}

# The flow-down: intended use (SIU), high-level requirement (HLR), detailed requirement (DFR) with its metric, and
# acceptance criterion (AC). A criterion names its check:
#   four-box    computed from runs or ready statistics
#   panel-vote  signed ballots of the panel
#   roll-decay, zigzag, turning, extrapolation-tiers and others: see docs/definition.md
#   attachment  a file made elsewhere, with a judgement; until you add these keys it is not assessed:
#                 file: evidence/minutes.pdf
#                 judgement: pass          (or fail, or review)
#                 judged_by: Accreditation Review Panel
#                 rationale: Why the evidence meets the criterion.
intended_uses:
  - id: SIU-1
    statement: Predict the motions from which guidance to the master is drawn up, for the vessels and failure mode below.
    accreditation: quantitative
    failure_mode:  # for example, pure loss of stability
    vessel_range:
      type:
      length_m:  # for example, [130, 150]
      displacement_t:
      beam_to_draught:
    conditions:  # all of them, unless you list some: [C1, C2]
    requirements:
      - id: HLR-1
        text: The simulation gets the basic physics right before its statistics are trusted.
        details:
          - id: DFR-1.1
            text: Roll decays, manoeuvres and responses in regular waves resemble those of the model.
            metric: A checklist of the elemental tests, each with its measure of agreement.
            criterion:
              id: AC-1.1
              text: The checklist is complete, and every test on it passes.
              check: elemental-checklist  # gathers the criteria that you add for each test: see docs/elemental.md
          - id: DFR-1.2
            text: Experts have the last word on the elemental tests, whatever the checklist shows.
            metric: The vote of the Accreditation Review Panel.
            criterion:
              id: AC-1.2
              text: The panel votes to go on to the quantitative criteria.
              check: panel-vote  # no intended use is accredited until this vote has passed

      - id: HLR-2
        text: Simulation and model test agree from the mildest condition tested to the most severe.
        details:
          - id: DFR-2.1
            text: The ordinary level of each critical motion is reproduced, at the speed and heading that the model held.
            metric: Standard deviation, mean speed and mean heading, each with its interval.
            criterion:
              id: AC-2.1
              text: Enough conditions pass for non-rare motions, on every critical channel and on speed and heading.
              check: four-box
              motions: non-rare
          - id: DFR-2.2
            text: Large motions are reproduced. Their peaks stand in for failures, which are too rare to count in a basin.
            metric: A90, the 90th percentile of peak amplitudes, with its interval.
            criterion:
              id: AC-2.2
              text: Enough conditions pass for rare motions, on every critical channel and on speed and heading.
              check: four-box
              motions: rare
          - id: DFR-2.3
            text: The intervals allow for sampling, for the instruments, and for the basin missing the condition.
            metric: The facility's uncertainty budget.
            criterion:
              id: AC-2.3
              text: The uncertainties declared in this project are those of the budget.
              check: attachment

      - id: HLR-3
        text: The simulation is asked to be as accurate as the use needs, and no more.
        details:
          - id: DFR-3.1
            text: A difference too small to matter to the ship is tolerated.
            metric: The margins of Box 3, as shares of each physical limit.
            criterion:
              id: AC-3.1
              text: The physical limits and margins are agreed, with reasons, before any result is seen.
              check: attachment

      - id: HLR-4
        text: Where there is doubt, the criteria side with the safety of ship and crew.
        details:
          - id: DFR-4.1
            text: Predicting too much motion is tolerated more readily than predicting too little.
            metric: The margin for over-prediction against that for under-prediction.
            criterion:
              id: AC-4.1
              text: The margin for over-prediction is about half as large again as the other.
              check: attachment
          - id: DFR-4.2
            text: Poor data cannot produce a pass.
            metric: The combined uncertainty of each comparison (Box 4), and the conditions that it leaves null.
            criterion:
              id: AC-4.2
              text: The panel is content with the number of null conditions, and with where they lie.
              check: panel-vote
              gate: false
              about: [AC-2.1, AC-2.2]

      - id: HLR-5
        text: The agreement is broad enough to trust the simulation in conditions that were not tested.
        details:
          - id: DFR-5.1
            text: Agreement on ordinary motions does not rest on the mild seas alone.
            metric: The share of conditions that pass, in each sea state.
            criterion:
              id: AC-5.1
              text: Enough conditions pass for non-rare motions in every sea state.
              check: four-box
              motions: non-rare
              require_each: sea-state  # or speed-heading, or a list of both
          - id: DFR-5.2
            text: Agreement on large motions does not rest on the mild seas alone.
            metric: The share of conditions that pass, in each sea state.
            criterion:
              id: AC-5.2
              text: Enough conditions pass for rare motions in every sea state.
              check: four-box
              motions: rare
              require_each: sea-state

# Departures from the published limits, each with its reason. docs/methods.md lists the settings.
tailoring:
#  - setting: speed_tolerance_kn
#    value: 1
#    rationale: Near resonance, 2 kn would shift the encounter period too far.

# Roles: aa (Accreditation Authority), arp (Accreditation Review Panel), scp (Simulation Control Panel),
# msp (M&S Proponent) or other. Each panel needs a chair. Without an scp, its duties pass to the arp.
participants:
#  - {name: Chair of the review panel, role: arp, chair: true, organisation: Flag Administration}

# The text of the documents, in Markdown. An empty section is printed as missing. For several lines, write:
#   assumptions: |
#     - The hull is rigid.
#     - The water is deep.
narrative:

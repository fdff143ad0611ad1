# A notional project: the ship, the organisations and all data are synthetic. campaign.yaml generates the runs.
name: Motions of a notional RO/PAX ship
synthetic: true

simulation: {name: Reference roll model, version: "1.0", developer: Notional proponent}
vessel: {name: Notional RO/PAX 140, type: RO/PAX, length_m: 140, beam_m: 24, draught_m: 4.8, displacement_t: 10500}

documents:
  programme: Sample accreditation
  version: "1"
  preparer: Simulation lead of the notional proponent
  sponsor: Notional Flag Administration
  distribution_statement: Unlimited. This is a sample, and supports no decision about a real ship.

channels:
  - {name: roll, unit: deg, physical_limit: 30, instrument_uncertainty: 0.1, description: Roll angle}
  - {name: roll_rate, unit: deg/s, physical_limit: 15, instrument_uncertainty: 0.05, description: Roll velocity}
  - {name: pitch, unit: deg, physical_limit: 8, instrument_uncertainty: 0.05, description: Pitch angle}
  - name: lateral_acceleration
    unit: m/s^2
    physical_limit: 5
    instrument_uncertainty: 0.02
    description: On the passenger deck, gravity included
  - {name: heave, unit: m, description: At the centre of gravity}
  - {name: speed, unit: kn, description: Speed over ground}
  - {name: heading, unit: deg, description: Relative to the waves}

# Sea state, speed and heading make up each id.
conditions:
  - {id: SS5-05-030, speed_kn: 5, heading_deg: 30, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS5-05-060, speed_kn: 5, heading_deg: 60, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS5-05-090, speed_kn: 5, heading_deg: 90, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS5-05-120, speed_kn: 5, heading_deg: 120, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS5-05-150, speed_kn: 5, heading_deg: 150, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS5-15-030, speed_kn: 15, heading_deg: 30, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS5-15-060, speed_kn: 15, heading_deg: 60, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS5-15-090, speed_kn: 15, heading_deg: 90, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS5-15-120, speed_kn: 15, heading_deg: 120, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS5-15-150, speed_kn: 15, heading_deg: 150, wave_height_m: 3.25, modal_period_s: 9.7, uncertainty_percent: 2}
  - {id: SS6-05-030, speed_kn: 5, heading_deg: 30, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS6-05-060, speed_kn: 5, heading_deg: 60, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS6-05-090, speed_kn: 5, heading_deg: 90, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS6-05-120, speed_kn: 5, heading_deg: 120, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS6-05-150, speed_kn: 5, heading_deg: 150, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS6-15-030, speed_kn: 15, heading_deg: 30, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS6-15-060, speed_kn: 15, heading_deg: 60, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS6-15-090, speed_kn: 15, heading_deg: 90, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS6-15-120, speed_kn: 15, heading_deg: 120, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS6-15-150, speed_kn: 15, heading_deg: 150, wave_height_m: 5, modal_period_s: 12.4, uncertainty_percent: 2}
  - {id: SS7-05-030, speed_kn: 5, heading_deg: 30, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}
  - {id: SS7-05-060, speed_kn: 5, heading_deg: 60, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}
  - {id: SS7-05-090, speed_kn: 5, heading_deg: 90, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}
  - {id: SS7-05-120, speed_kn: 5, heading_deg: 120, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}
  - {id: SS7-05-150, speed_kn: 5, heading_deg: 150, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}
  - {id: SS7-15-030, speed_kn: 15, heading_deg: 30, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}
  - {id: SS7-15-060, speed_kn: 15, heading_deg: 60, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}
  - {id: SS7-15-090, speed_kn: 15, heading_deg: 90, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}
  - {id: SS7-15-120, speed_kn: 15, heading_deg: 120, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}
  - {id: SS7-15-150, speed_kn: 15, heading_deg: 150, wave_height_m: 7.5, modal_period_s: 15, uncertainty_percent: 2}

intended_uses:
  - id: SIU-1
    statement: >-
      Predict roll and lateral acceleration in sea states 5 to 7, to draw up polar plots that warn the master of
      speeds and headings to avoid.
    accreditation: quantitative
    failure_mode: Excessive roll and lateral acceleration
    vessel_range: &vessels
      {type: RO/PAX, length_m: [130, 150], displacement_t: [9500, 11500], beam_to_draught: [4.5, 5.5]}
    requirements:
      - id: HLR-1
        text: The physics of the simulation are sound.
        details:
          - id: DFR-1.1
            text: Free roll in calm water has the period and the damping of the model.
            metric: Roll decay from the same heel, judged by the Simulation Control Panel.
            criterion: &decay
              id: AC-1.1
              text: The roll decays agree.
              check: attachment
              file: roll-decay.csv
              plot: true
              judgement: pass
              judged_by: the Simulation Control Panel (notional)
              rationale: The two decays keep in step, and die away at a similar rate.
          - id: DFR-1.2
            text: The theory holds the physics that matter at every heading and sea state of this use.
            metric: Review of the theory by the Simulation Control Panel.
            criterion:
              id: AC-1.2
              text: The review finds nothing missing that could make the guidance unsafe.
              check: attachment
              file: theory-review.md
              judgement: review
              judged_by: the Simulation Control Panel (notional)
              rationale: A fixed GZ curve may flatter the ship in high stern-quartering seas.
          - id: DFR-1.3
            text: Experts have the last word on the elemental tests.
            metric: The vote of the Accreditation Review Panel.
            criterion: {id: AC-1.3, text: The panel accepts the elemental tests., check: panel-vote, about: AC-1.1}
      - id: HLR-2
        text: Simulation and model test agree over the operating domain.
        details:
          - id: DFR-2.1
            text: Ordinary motions are reproduced, at the speed and heading that the model held.
            metric: Standard deviation of each critical motion; mean speed and heading.
            criterion: {id: AC-2.1, text: Non-rare motions meet the code criteria., check: four-box, motions: non-rare}
          - id: DFR-2.2
            text: Large motions are reproduced.
            metric: A90 of each critical motion; mean speed and heading.
            criterion: {id: AC-2.2, text: Rare motions meet the code criteria., check: four-box, motions: rare}
          - id: DFR-2.3
            text: The accuracy of roll, and of heave, which is not critical, is known well enough to set margins.
            metric: Accuracy reports.
            criterion:
              id: AC-2.3
              text: Each motion is within 20% in at least 70% of conditions.
              check: accuracy
              channels: [roll, heave]
              minimum_share_percent: 70

  - id: SIU-2
    statement: Predict motions in sea state 5, to set the weather limits for the lashing of vehicles.
    accreditation: quantitative
    failure_mode: Excessive lateral acceleration
    vessel_range: *vessels
    conditions:
      [SS5-05-030, SS5-05-060, SS5-05-090, SS5-05-120, SS5-05-150,
       SS5-15-030, SS5-15-060, SS5-15-090, SS5-15-120, SS5-15-150]
    requirements:
      - id: HLR-3
        text: The simulation is sound, and agrees with the model test, in moderate seas.
        details:
          - id: DFR-3.1
            text: Free roll in calm water has the period and the damping of the model.
            metric: Roll decay from the same heel, judged by the Simulation Control Panel.
            criterion: {<<: *decay, id: AC-3.1}
          - id: DFR-3.2
            text: Ordinary motions are reproduced in sea state 5.
            metric: Standard deviation of each critical motion; mean speed and heading.
            criterion: {id: AC-3.2, text: Non-rare motions meet the code criteria., check: four-box, motions: non-rare}
          - id: DFR-3.3
            text: The peaks that load the lashings are reproduced in sea state 5.
            metric: A90 of each critical motion; mean speed and heading.
            criterion: {id: AC-3.3, text: Rare motions meet the code criteria., check: four-box, motions: rare}
          - id: DFR-3.4
            text: Experts have the last word on the elemental tests.
            metric: The vote of the Accreditation Review Panel.
            criterion: {id: AC-3.4, text: The panel accepts the elemental tests., check: panel-vote, about: AC-3.1}

tailoring:
  - setting: speed_tolerance_kn
    value: 1.5
    rationale: In stern-quartering seas a small change of speed moves the encounter period on to the natural roll period.

participants:
  - {name: Head of ship safety, role: aa, organisation: Notional Flag Administration, responsibility: Decides on accreditation.}
  - name: Chief naval architect
    role: arp
    chair: true
    organisation: Notional Flag Administration
    responsibility: Leads the review, and confirms the recommendations.
  - {name: Stability expert, role: arp, organisation: Notional class society, responsibility: Reviews the criteria and results.}
  - {name: Operations expert, role: arp, organisation: Notional Flag Administration, responsibility: Reviews the intended uses.}
  - {name: Senior hydrodynamicist, role: scp, chair: true, organisation: Notional institute, responsibility: Guides and approves the V&V.}
  - {name: Simulation lead, role: msp, organisation: Notional proponent, responsibility: Runs the simulations and writes the V&V documents.}
  - {name: Test manager, role: other, organisation: Notional model basin, responsibility: Delivers the model-test data.}

narrative:
  intended_use: |
    A RO/PAX ship is wide, light and high. In beam and stern-quartering seas she can roll far enough to shift vehicles
    and throw passengers off their feet. The operator wants guidance for the master and weather limits for lashing.
    Model tests cannot cover every speed, heading and sea, so both would be computed, and the Administration must first
    decide whether the computation can be trusted.

    This project is a sample. The ship, the organisations and the events described are notional, and every run is
    synthetic.
  overview: |
    The simulation integrates one nonlinear equation for roll in long-crested irregular seas. Heave, pitch, and the
    small variations of speed and heading are linear responses to the same waves. Lateral acceleration follows from
    roll and the height of the deck.
  application: |
    For each loading condition, the proponent would run a grid of speeds, headings and sea states, and mark the cells in
    which A90 of a motion passes its operating limit. The crew would see only the resulting plots and tables.
  accreditation_scope: |
    The accreditation covers one version of the simulation, the intact ship in one loading condition, deep water, and
    the vessels and conditions of each intended use. It leaves out damage stability, parametric roll, broaching and
    the probability of capsize.
  vv_scope: |
    Verification covers the wave generator and the time integration. Validation covers the theory, roll decay, and
    the statistics of the critical motions in irregular seas.
  assumptions: |
    - The hull is rigid and intact, and the cargo stays where it is.
    - The sea is long-crested, stationary and Gaussian, with a Bretschneider spectrum.
    - Roll is not coupled to sway or yaw, and the GZ curve does not change as a wave passes.
    - Froude scaling carries model results to full scale, roll damping included.
  capabilities: |
    - Roll at any speed and heading, with linear and quadratic damping and a cubic GZ curve.
    - Heave, pitch, and lateral acceleration at a chosen height.
    - Any number of independent seas, each of which can be reproduced from its seed.
  limitations: |
    - With a fixed GZ curve, it cannot show parametric roll or pure loss of stability.
    - It has no rudder or propeller, so it cannot show surf-riding or broaching.
    - Wind, fin stabilisers and water on deck are absent.
  risks: |
    | Risk | Impact | Response |
    |---|---|---|
    | Large roll is under-predicted | The guidance calls a dangerous heading safe | Judge rare motions apart, with a narrower margin below than above |
    | Motions are over-predicted | The crew learn to ignore the guidance | Limit over-prediction too |
    | The guidance is used for another loading | The roll period, and so the dangerous headings, shift | Print the loading condition on every plot |
  information_needs: |
    The panel needs the theory of the simulation, evidence that the code follows it, the elemental tests, and a
    comparison with model tests in every condition, with its uncertainty.
  collection_plan: |
    The basin delivers time histories to the Simulation Control Panel. The proponent receives only the list of
    conditions and the roll decay, and delivers its simulations before it sees the irregular-sea tests.
  assessment_plan: |
    The panel first judges the elemental tests. It then takes each intended use in turn, with rare and non-rare motions
    apart, and looks at where in the domain the failures and nulls lie as well as at how many there are.
  accreditation_issues: |
    Only one loading condition is tested. The panel has yet to decide how far from it an accreditation may reach.
  information_used: |
    The panel had the V&V Report, the review of the theory, the roll decays, and the project database with all of its
    runs.
  information_collection: |
    The runs were delivered as planned.
  assessment: |
    The two intended uses rest on the same runs, but ask different things of them. The lashing limits concern moderate
    seas, in which roll is nearly linear. The guidance to the master concerns the largest motions, where the
    simplifications of the simulation matter most. The panel therefore weighs the two separately.
  accreditation_recommendations: |
    Any accreditation should name the version and the loading condition, and should lapse if either changes.
  vv_tasks: |
    | Task | Done by | Product |
    |---|---|---|
    | Check the data | Simulation Control Panel | Imported runs, with any repairs listed |
    | Review theory and design | Simulation Control Panel | Findings in the V&V Report |
    | Verify the code | Proponent | Comparisons with analytic solutions |
    | Validate the results | Proponent | An outcome for each criterion |
  data_vv: |
    Each run is screened on import for gaps, spikes, clipping and slips of unit or scale. Model test and simulation
    must have the same exposure in each condition.
  conceptual_validation: |
    The Simulation Control Panel compares the assumptions with the failure mode of each intended use, and records any
    physics that is missing.
  design_verification: |
    Each term of the roll equation is traced to the place in the code that evaluates it, and its units are checked.
  implementation_verification: |
    The generated sea must have the wave height asked for. Small free roll must follow the analytic decay, and small
    forced roll the linear transfer function.
  results_validation: |
    Every condition is simulated with as many runs, of the same length, as were tested. The seas are independent of
    those in the basin, so only statistics are compared, by the four-box method.
  vv_reporting: |
    The proponent reports at one in-progress review, after the elemental tests, and then in the V&V Report.
  vv_issues: |
    Lightly damped roll comes in long groups, so its statistics settle slowly. The basin time may prove too short for
    rare motions in the highest sea state.
  data_vv_findings: |
    The runs came at full scale with their units stated. The Test Information appendix gives the exposure of each
    condition and whatever was done to a run on import.
  conceptual_validation_findings: |
    One equation with a fixed GZ curve suits resonant roll in beam and quartering seas, which is what both intended uses
    mainly need. It leaves out the loss of stability on a crest, which may matter in high stern-quartering seas.
  design_verification_findings: |
    The terms of the roll equation correspond one for one with those in the code. Angles are in radians inside it, and
    are converted to degrees only for output.
  implementation_verification_findings: |
    The three analytic comparisons are part of the automated tests of the code, and are repeated at every change to it.
  results_validation_findings: |
    The simulation was set up with a GZ curve that softens less than the model's, and with more of its damping linear.
    Differences should therefore be sought first in large roll. The outcomes below are computed from the runs.
  vv_reporting_findings: |
    The in-progress review was held as planned. It referred the question of the GZ curve to the review panel.
  vv_recommendations: |
    Test the model in regular stern-quartering waves, to learn how much stability it loses on a crest. Where a condition
    is null, add runs in the basin and in the simulation alike. Where one fails, revisit the GZ curve and the damping,
    and submit the change as a new version.
  accreditation_planned_resources: |
    | Body | Effort planned (notional) |
    |---|---|
    | Accreditation Authority | 2 days |
    | Accreditation Review Panel | 15 days |
  accreditation_planned_milestones: |
    | Milestone | Planned (notional) |
    |---|---|
    | Accreditation Plan approved | Month 1 |
    | Accreditation Report delivered | Month 7 |
    | Decision | Month 8 |
  accreditation_actual_resources: |
    | Body | Effort spent (notional) |
    |---|---|
    | Accreditation Authority | 1 day so far |
    | Accreditation Review Panel | 18 days |
  accreditation_actual_milestones: |
    | Milestone | Reached (notional) |
    |---|---|
    | Accreditation Plan approved | Month 1 |
    | Accreditation Report delivered | Month 8 |
    | Decision | Not yet |
  vv_planned_resources: |
    | Resource | Planned (notional) |
    |---|---|
    | Seakeeping basin | 20 days |
    | Proponent | 40 days |
    | Simulation Control Panel | 15 days |
  vv_planned_milestones: |
    | Milestone | Planned (notional) |
    |---|---|
    | V&V Plan approved | Month 2 |
    | Model tests complete | Month 4 |
    | V&V Report approved | Month 6 |
  vv_actual_resources: |
    | Resource | Spent (notional) |
    |---|---|
    | Seakeeping basin | 20 days |
    | Proponent | 45 days |
    | Simulation Control Panel | 15 days |
  vv_actual_milestones: |
    | Milestone | Reached (notional) |
    |---|---|
    | V&V Plan approved | Month 2 |
    | Model tests complete | Month 5 |
    | V&V Report approved | Month 7 |
  accreditation_lessons: |
    Two narrow intended uses served better than one broad one: a doubt about heavy weather need not hold up a use in
    moderate seas.
  vv_lessons: |
    Basin time was shared equally between conditions. It would be better spent where the motions are largest, because
    the limit of Box 4 is fixed while the uncertainty grows with the motion.
  description: |
    Roll obeys an equation with linear and quadratic damping, a cubic restoring moment, and the effective wave slope as
    its excitation. It is integrated by the fourth-order Runge-Kutta method. The sea is a sum of random components,
    shifted to their encounter frequencies, that does not repeat within a run.
  development: |
    The simulation is the reference model that comes with vva, written in Python. It has three parts: the waves, the
    roll equation, and the linear responses.
  use_history: |
    It has been used only to make samples and tests, and has never been accredited.
  data: |
    The input is the ship's length, draught, natural periods, damping and angle of vanishing stability, with the sea,
    speed and heading. The output is a time history of each channel.
  configuration_management: |
    The code is under version control, and every run records the version that made it. Runs of different versions are
    never pooled. A change to the equations or to the ship's coefficients makes a new version.
  basis_of_comparison: |
    No physical model exists. The "model test" is the same reference model with other coefficients, run in other random
    seas. The instrument and condition uncertainties below are illustrative.
  references: |
    The coefficients of both synthetic ships, and the seed, are in the file `campaign.yaml` of this sample.
  glossary: |
    - **GZ curve:** the righting lever against the angle of heel.
    - **RO/PAX:** a ship that carries wheeled cargo and passengers.
  accreditation_programmatics: |
    The Administration convenes the review panel and keeps its records. The operator bears the cost.
  vv_programmatics: |
    The operator pays the basin and the proponent under separate contracts, so that neither depends on the other.
  distribution: |
    - The Accreditation Authority
    - The members of both panels
    - The proponent and the model basin
  test_information: |
    Each run starts from rest in a sea of its own, and the run-up is dropped before it is recorded. Model test and
    simulation have the same number and length of runs in every condition.

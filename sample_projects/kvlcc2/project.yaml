# The organisations are notional, and campaign.yaml generates the simulated manoeuvres. The model tests are real and
# public, and are not shipped: 'vva demo kvlcc2 --data DIR' adds them, and switches on the commented lines below.
name: Manoeuvring and roll decay of the KVLCC2 tanker (sample)
synthetic: true

simulation: {name: Reference MMG model and published roll simulations, version: "1.0", developer: Notional proponent}
vessel: {name: KVLCC2, type: Crude oil tanker, length_m: 320, beam_m: 58, draught_m: 20.8, displacement_t: 320400}

documents:
  programme: Sample accreditation
  #data: marking: SAMPLE, with public test data and synthetic manoeuvres
  version: "1"
  preparer: Simulation lead of the notional proponent
  sponsor: Notional Flag Administration
  distribution_statement: A sample, which supports no decision about a real ship. The public test data keep their owners' terms.

manoeuvring_model:
  use: prediction
  purposes: [deep-water]
  forces: [b3]
  structure: modular
  particulars:
    length_overall: Not used by the model; lengths are between perpendiculars.
    design_condition: Full load. The coefficients belong to a 7.00 m model, which is sailed at 45.714 times its size.
    trim: Even keel.
    wetted_surface: Not used; resistance is one coefficient, 0.022 of ρLdU²/2.
    centre_of_buoyancy: Under the centre of gravity, 11.4 m forward of midship.
    yaw_inertia: A radius of gyration of 0.25 L.
    approach_speed: 15.5 kn.
    engine: Not modelled. The revolutions that give the approach speed are held.
    propulsors: One fixed-pitch propeller, 9.87 m in diameter.
    open_water: KT = 0.2931 − 0.2753 J − 0.1385 J².
    steering: One rudder of 112.6 m², 15.8 m high, which turns at 1.76°/s.
  form:
    equations: Surge, sway and yaw by the MMG standard method of Yasukawa and Yoshimura (2015).
    nomenclature: That of the same paper.
    coordinates: The origin is midship, with x forward and y to starboard. Positive rudder turns the ship to starboard.
    non_dimensionalisation: Forces by ρLdU²/2, moments by ρL²dU²/2, sway by U and yaw rate by U/L.
    state_variables: Surge, sway, yaw rate, position and heading.
    interaction_terms: Wake, thrust deduction, flow straightening, and the force that the rudder induces on the hull.
  steps:
    particulars: Taken from the published model, and scaled by Froude's law with no correction for scale effects.
    structure: A modular model suits a single-screw ship at moderate drift in deep water.
    force_prediction: The coefficients are published results of captive tests. They were not measured again.
    force_modelling: A cubic in sway is fitted to another basin's drift tests, to check that form of the hull forces.
    integration: Fourth-order Runge-Kutta, checked on a step response and by refining the step.
    software: Automated tests hold the code to the turning and zig-zag results that the paper reports.
    manoeuvres: One turning circle and three zig-zags are compared with free-running tests.
  # The published coefficients are used as they are, so every manoeuvre below was withheld.
  tuned_on: []
  # These ranges are assumed for the sample. A real project takes them from its captive tests.
  state_ranges: {rudder_deg: [-35, 35], drift_deg: [-22, 22], yaw_rate: [-1, 1]}

conditions:
  - {id: TC35-port, speed_kn: 15.5}
  - {id: ZZ10-starboard, speed_kn: 15.5}
  - {id: ZZ10-port, speed_kn: 15.5}
  - {id: ZZ20-port, speed_kn: 15.5}
  - {id: Step}
  - {id: Decay-0kn, speed_kn: 0}
  - {id: Decay-15kn, speed_kn: 15.5}

profiles:
  - {name: MARIN, columns: time=1;x=2;y=3;heading=5;rudder=-10;rpm=11}
  - {name: SSPA, columns: "roll=phi:rad", scale: 68}

intended_uses:
  - id: SIU-1
    statement: Predict the turning and course-checking of a full-form tanker in calm, deep water.
    failure_mode: Loss of directional control
    vessel_range: &vessels {type: Single-screw tankers, length_m: [300, 340]}
    conditions: [TC35-port, ZZ10-starboard, ZZ10-port, ZZ20-port, Step]
    requirements:
      - id: HLR-1
        text: The model is documented, and its equations are solved correctly.
        details:
          - id: DFR-1.1
            text: The model is documented as ITTC 7.5-02-06-03 asks.
            metric: The records that are present.
            criterion: {id: AC-1.1, text: No record is missing., check: manoeuvring-documentation}
          - id: DFR-1.2
            text: The integrator reproduces an analytic solution.
            metric: The largest error in a first-order step response.
            criterion: {id: AC-1.2, text: The error is within 0.1%., check: integrator, time_constant_s: 40}
          - id: DFR-1.3
            text: The results do not depend on the time step.
            metric: The error left in each index of the turning circle.
            criterion: {id: AC-1.3, text: Every error is within 1%., check: convergence, test: turning}
          - id: DFR-1.4
            text: The manoeuvres stay where the model is valid.
            metric: The extremes of rudder angle, drift angle and yaw rate.
            criterion: {id: AC-1.4, text: Every state stays inside its range., check: state-range}
          - id: DFR-1.5
            text: The coefficients that matter most are known.
            metric: The change in each index of a zig-zag when one coefficient grows by 10%.
            criterion: {id: AC-1.5, text: The panel accepts the sensitivities., check: sensitivity, test: zigzag}
      - id: HLR-2
        text: The form of the hull forces fits captive tests.
        details:
          - id: DFR-2.1
            text: Side force is cubic in sway.
            metric: R² of the fit to the drift tests.
            criterion: &fit
              id: AC-2.1
              text: R² is at least 0.95.
              check: captive-fit
              #data: file: kvlcc2-captive/captive.csv
              where: test type = drift angle
              define: v = -sin(beta)
              response: Y'
              terms: ["1", v, v^3]
          - id: DFR-2.2
            text: Yaw moment is cubic in sway.
            metric: R² of the fit to the drift tests.
            criterion: {<<: *fit, id: AC-2.2, response: N'}
      - id: HLR-3
        text: The standard manoeuvres agree with free-running tests.
        details:
          - id: DFR-3.1
            text: The turning circle agrees.
            metric: Its distances and its steady state.
            criterion: {id: AC-3.1, text: Every index is within 20%., check: turning}
          - id: DFR-3.2
            text: The zig-zags agree.
            metric: Their overshoots, timing and yaw rates.
            criterion: {id: AC-3.2, text: Every index is within 20%., check: zigzag}
          - id: DFR-3.3
            text: The manoeuvres agree as a whole.
            metric: The summary error.
            criterion: {id: AC-3.3, text: The summary error is within 20%., check: manoeuvring-errors}
          - id: DFR-3.4
            text: The model gives the right answer on the IMO standards.
            metric: Compliance with each limit, in test and simulation.
            criterion: {id: AC-3.4, text: Test and simulation agree on every limit., check: imo-limits}
          - id: DFR-3.5
            text: The elemental tests that bear on this use pass.
            metric: The checklist.
            criterion: {id: AC-3.5, text: Turning and zig-zag tests pass., check: elemental-checklist, required: [turning, zigzag]}
          - id: DFR-3.6
            text: Experts have the last word on the elemental tests.
            metric: The vote of the Accreditation Review Panel.
            criterion: {id: AC-3.6, text: The panel accepts the elemental tests., check: panel-vote}
          - id: DFR-3.7
            text: The model predicts manoeuvres that it was not tuned on.
            metric: The summary error of the withheld manoeuvres.
            criterion: {id: AC-3.7, text: The summary error is within 20%., check: manoeuvring-tuning}

  - id: SIU-2
    statement: Predict the roll period and damping of the same ship by potential flow.
    failure_mode: Resonant roll
    vessel_range: *vessels
    conditions: [Decay-0kn, Decay-15kn]
    requirements:
      - id: HLR-4
        text: Free roll decays as it does in the basin.
        details:
          - id: DFR-4.1
            text: At rest, the inviscid simulation has the measured period and damping.
            metric: Both, at amplitudes from 9° to 5°.
            criterion: {id: AC-4.1, text: Both are within 20%., check: roll-decay, conditions: Decay-0kn, between: [9, 5]}
          - id: DFR-4.2
            text: At speed, the simulation with viscous damping added has them too.
            metric: Both, at amplitudes from 9° to 5°.
            criterion: {id: AC-4.2, text: Both are within 20%., check: roll-decay, conditions: Decay-15kn, between: [9, 5]}
          - id: DFR-4.3
            text: Experts have the last word on the elemental tests.
            metric: The vote of the Accreditation Review Panel.
            criterion: {id: AC-4.3, text: The panel accepts the elemental tests., check: panel-vote}

participants:
  - {name: Head of ship safety, role: aa, organisation: Notional Flag Administration, responsibility: Decides on accreditation.}
  - {name: Chief naval architect, role: arp, chair: true, organisation: Notional Flag Administration, responsibility: Leads the review.}
  - {name: Senior hydrodynamicist, role: scp, chair: true, organisation: Notional institute, responsibility: Guides and approves the V&V.}
  - {name: Simulation lead, role: msp, organisation: Notional proponent, responsibility: Runs the model and writes the V&V documents.}

narrative:
  intended_use: |
    A simulation that cannot turn, check a turn or damp a roll in calm water should not be trusted in waves. This
    project puts two simulations of one tanker through those tests.

    It is a sample. The organisations and events are notional, and the simulated manoeuvres are synthetic. The model
    tests and the roll simulations, where they are present, are other people's public data.
  overview: A modular model with three degrees of freedom gives the manoeuvres. The roll decays come from a published, fully nonlinear potential-flow code.
  application: A designer would run the standard manoeuvres to judge compliance with the IMO standards, and a decay to set the roll damping of a seakeeping study.
  accreditation_scope: One hull at full load, in calm and deep water.
  vv_scope: The V&V covers the integration, the form of the hull forces, four manoeuvres and two decays. It leaves out waves, stopping and shallow water.
  assumptions: |
    - Model tests scale by Froude's law.
    - Roll does not affect the manoeuvres of this ship.
    - The ranges of drift and yaw rate in which the model is valid are assumed for this sample.
  capabilities: The manoeuvring model gives track, heading and speed under any rudder order. The roll simulations give free decay.
  limitations: |
    - The manoeuvring model holds its revolutions, and cannot go astern.
    - Potential flow has no viscous damping unless that is added.
  risks: Overshoots that are too small would show a ship as easier to check than she is. Too little roll damping would exaggerate resonance.
  information_needs: The panel needs each index in test and simulation, and its sensitivity to the coefficients.
  collection_plan: The proponent simulates the manoeuvres with the published coefficients, and adjusts none of them.
  assessment_plan: The panel takes the two uses apart, since they rest on different codes.
  accreditation_issues: No test was repeated, so the uncertainty of the tests is unknown.
  information_used: The panel had the V&V Report and the project database.
  information_collection: The simulations were run as planned. Criteria whose public data were not at hand are not assessed.
  assessment: This ship is unstable on a straight course, so her overshoots are the hardest indices to predict. The panel reads them beside the sensitivities.
  accreditation_recommendations: Any accreditation for roll should require that viscous damping is added.
  vv_tasks: The proponent runs the simulations and imports the tests. The Simulation Control Panel reviews both.
  data_vv: Every file is screened on import. The rudder of the free-running tests is positive to port, and is reversed.
  conceptual_validation: The form of the hull forces is compared with captive tests from another basin.
  design_verification: Each force is traced to its equation in the paper.
  implementation_verification: The integrator is compared with an analytic solution, and the turning circle is repeated at three time steps.
  results_validation: Test and simulation go through the same analysis, and are compared index by index.
  vv_reporting: The proponent reports once, in the V&V Report.
  vv_issues: The coefficients come from a 7 m model in one basin, and the free-running tests from another basin.
  data_vv_findings: The Test Information appendix lists what was done to each file on import.
  conceptual_validation_findings: The fits are under AC-2.1 and AC-2.2.
  design_verification_findings: The coefficients were taken at second hand, and transcriptions differ on the position of the propeller in the wake formula.
  implementation_verification_findings: The results are under AC-1.2 and AC-1.3.
  results_validation_findings: No coefficient was tuned to the tests below.
  vv_reporting_findings: This is the only report.
  vv_recommendations: Repeat the zig-zags in the basin, so that their differences can be set against an uncertainty.
  accreditation_planned_resources: Three days of the review panel (notional).
  accreditation_planned_milestones: The plan is approved in month 1, and the decision taken in month 3 (notional).
  accreditation_actual_resources: Three days of the review panel (notional).
  accreditation_actual_milestones: The plan was approved in month 1. The decision has not been taken (notional).
  vv_planned_resources: Eight days of the proponent (notional).
  vv_planned_milestones: The report is approved in month 2 (notional).
  vv_actual_resources: Eight days of the proponent (notional).
  vv_actual_milestones: The report was approved in month 2 (notional).
  accreditation_lessons: A tolerance in percent is severe on a small overshoot. One in degrees can be agreed beforehand.
  vv_lessons: The sign of the rudder should be settled with the basin before any comparison.
  description: The Manoeuvring Model appendix of the V&V Report holds the records of the model. The roll simulations are described by their author, under References.
  development: The manoeuvring model comes with vva, and was written from the published equations.
  use_history: It has been used only to make samples and tests.
  data: The input is the coefficients, the approach speed and the rudder order. The output is position, heading and rudder angle.
  configuration_management: The code is under version control, and every run records the version that made it.
  basis_of_comparison: |
    - Free-running tests by MARIN for the SIMMAN 2008 workshop, given at full scale.
    - Static captive tests by the Hyundai Maritime Research Institute for SIMMAN.
    - Roll decays by SSPA at 1:68, published with their simulations by Martin Alexandersson.
  references: |
    - M. Alexandersson. Roll decay tests and simulations of the KVLCC2. Mendeley Data, doi 10.17632/2stvkyngj9.1.
    - IMO (2002). Resolution MSC.137(76), *Standards for Ship Manoeuvrability*.
    - H. Yasukawa and Y. Yoshimura (2015). *Introduction of MMG standard method for ship maneuvering predictions*.
  glossary: |
    - **Coefficients:** yv, yr, nv and nr are the hull's side force and yaw moment for sway and for yaw rate. wp0 is the
      wake fraction and epsilon the ratio of the wakes at rudder and propeller. f_alpha is the rudder's lift slope,
      gamma_minus and gamma_plus straighten its inflow, and lr is its effective position.
    - **Captive tests:** Y' and N' are side force and yaw moment without dimensions, and v is the sway velocity over the speed.
    - **MMG:** the Manoeuvring Modelling Group, whose model treats hull, propeller and rudder apart.
    - **Overshoot:** the further change of heading after the rudder starts to reverse.
    - **Tactical diameter:** the distance across the approach course when the heading has changed by 180°.
  accreditation_programmatics: The Administration convenes the review panel and keeps its records.
  vv_programmatics: The proponent bears the cost of the V&V.
  distribution: The Accreditation Authority, the members of both panels, and the proponent.
  test_information: Each simulated manoeuvre starts after 20 s on a straight course. The decays are scaled from 1:68.

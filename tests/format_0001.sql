-- A synthetic project as format 0001 stored it.
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE audit_entry (
	id INTEGER NOT NULL, 
	at VARCHAR NOT NULL, 
	actor VARCHAR NOT NULL, 
	action VARCHAR NOT NULL, 
	summary VARCHAR NOT NULL, 
	details JSON NOT NULL, 
	CONSTRAINT pk_audit_entry PRIMARY KEY (id)
);
INSERT INTO "audit_entry" VALUES(1,'2026-12-20T03:19:49+00:00','engineer','init','project created from d.yaml','[{"action": "add", "kind": "project", "key": "", "before": {}, "after": {"id": 1, "name": "Old format", "synthetic": true, "simulation": {"name": "Code", "version": "1", "developer": ""}, "vessel": {"name": "", "type": "", "length_m": null, "beam_m": null, "draught_m": null, "displacement_t": null, "angle_of_maximum_gz_deg": null}, "documents": {"programme": "", "version": "", "preparer": "", "sponsor": "", "distribution_statement": "", "marking": ""}, "manoeuvring_model": null}}, {"action": "add", "kind": "channel", "key": "roll", "before": {}, "after": {"name": "roll", "unit": "deg", "physical_limit": 100.0, "critical": null, "instrument_uncertainty": 0.0, "description": "", "position": 0}}, {"action": "add", "kind": "condition", "key": "C1", "before": {}, "after": {"id": "C1", "speed_kn": 10.0, "heading_deg": null, "wave_height_m": null, "modal_period_s": null, "loading": "", "water": "deep", "uncertainty_percent": 0.0, "position": 0}}, {"action": "add", "kind": "participant", "key": "Authority", "before": {}, "after": {"name": "Authority", "role": "aa", "chair": false, "organisation": "", "responsibility": "", "contact": "", "position": 0}}, {"action": "add", "kind": "intended use", "key": "U1", "before": {}, "after": {"id": "U1", "statement": "Use.", "accreditation": "quantitative", "failure_mode": "", "vessel_range": {"type": "", "length_m": null, "displacement_t": null, "beam_to_draught": null}, "conditions": [], "position": 0}}, {"action": "add", "kind": "requirement", "key": "H1", "before": {}, "after": {"id": "H1", "text": "Requirement.", "position": 0, "parent": "U1"}}, {"action": "add", "kind": "detailed requirement", "key": "D1", "before": {}, "after": {"id": "D1", "text": "Detail.", "metric": "Metric.", "position": 0, "parent": "H1"}}, {"action": "add", "kind": "criterion", "key": "AC1", "before": {}, "after": {"id": "AC1", "text": "Met.", "check": "four-box", "parent": "D1", "settings": {}}}, {"action": "add", "kind": "tailoring", "key": "pass_percent", "before": {}, "after": {"setting": "pass_percent", "value": "80.0", "rationale": "A passenger ship.", "criterion": "", "channel": "", "position": 0}}, {"action": "add", "kind": "narrative", "key": "risks", "before": {}, "after": {"section": "risks", "text": "Some."}}]');
INSERT INTO "audit_entry" VALUES(2,'2026-12-20T03:19:51+00:00','engineer','import','r.csv: 2 ready statistics added','[{"action": "add", "kind": "ready statistic", "key": "1", "after": {"condition": "C1", "source": "model", "code_version": "", "source_name": "r.csv", "source_sha256": "2a8ba1986a5a95cdaec7b35820fbe9c6890603d45676d094580d1e35b2f3fd88", "channel": "roll", "unit": "deg", "statistic": "std", "value": 20.0, "low": 19.0, "high": 21.0, "confidence": 0.9, "id": 1, "state": "active", "reason": ""}}, {"action": "add", "kind": "ready statistic", "key": "2", "after": {"condition": "C1", "source": "simulation", "code_version": "1", "source_name": "r.csv", "source_sha256": "2a8ba1986a5a95cdaec7b35820fbe9c6890603d45676d094580d1e35b2f3fd88", "channel": "roll", "unit": "deg", "statistic": "std", "value": 21.0, "low": 20.0, "high": 22.0, "confidence": 0.9, "id": 2, "state": "active", "reason": ""}}]');
INSERT INTO "audit_entry" VALUES(3,'2026-12-20T03:19:53+00:00','engineer','assess','1 criterion assessed','[{"action": "assess", "kind": "criterion", "key": "AC1", "after": {"outcome": "pass", "fingerprint": "11e2244fd26e46b6414f83aa8deed014a816b3844ea62c4151c693a819f75710"}}]');
CREATE TABLE channel (
	position INTEGER NOT NULL, 
	name VARCHAR NOT NULL, 
	unit VARCHAR NOT NULL, 
	physical_limit FLOAT, 
	critical BOOLEAN, 
	instrument_uncertainty FLOAT NOT NULL, 
	description VARCHAR NOT NULL, 
	CONSTRAINT pk_channel PRIMARY KEY (name)
);
INSERT INTO "channel" VALUES(0,'roll','deg',100.0,NULL,0.0,'');
CREATE TABLE condition (
	position INTEGER NOT NULL, 
	id VARCHAR NOT NULL, 
	speed_kn FLOAT, 
	heading_deg FLOAT, 
	wave_height_m FLOAT, 
	modal_period_s FLOAT, 
	loading VARCHAR NOT NULL, 
	water VARCHAR NOT NULL, 
	uncertainty_percent FLOAT NOT NULL, 
	CONSTRAINT pk_condition PRIMARY KEY (id)
);
INSERT INTO "condition" VALUES(0,'C1',10.0,NULL,NULL,NULL,'','deep',0.0);
CREATE TABLE criterion (
	id VARCHAR NOT NULL, 
	parent VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	"check" VARCHAR, 
	settings JSON NOT NULL, 
	CONSTRAINT pk_criterion PRIMARY KEY (id), 
	CONSTRAINT fk_criterion_parent FOREIGN KEY(parent) REFERENCES detailed_requirement (id)
);
INSERT INTO "criterion" VALUES('AC1','D1','Met.','four-box','{}');
CREATE TABLE detailed_requirement (
	position INTEGER NOT NULL, 
	id VARCHAR NOT NULL, 
	parent VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	metric VARCHAR NOT NULL, 
	CONSTRAINT pk_detailed_requirement PRIMARY KEY (id), 
	CONSTRAINT fk_detailed_requirement_parent FOREIGN KEY(parent) REFERENCES requirement (id)
);
INSERT INTO "detailed_requirement" VALUES(0,'D1','H1','Detail.','Metric.');
CREATE TABLE intended_use (
	position INTEGER NOT NULL, 
	id VARCHAR NOT NULL, 
	statement VARCHAR NOT NULL, 
	accreditation VARCHAR NOT NULL, 
	failure_mode VARCHAR NOT NULL, 
	vessel_range JSON NOT NULL, 
	conditions JSON NOT NULL, 
	CONSTRAINT pk_intended_use PRIMARY KEY (id)
);
INSERT INTO "intended_use" VALUES(0,'U1','Use.','quantitative','','{"type": "", "length_m": null, "displacement_t": null, "beam_to_draught": null}','[]');
CREATE TABLE narrative (
	section VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	CONSTRAINT pk_narrative PRIMARY KEY (section)
);
INSERT INTO "narrative" VALUES('risks','Some.');
CREATE TABLE participant (
	position INTEGER NOT NULL, 
	name VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	chair BOOLEAN NOT NULL, 
	organisation VARCHAR NOT NULL, 
	responsibility VARCHAR NOT NULL, 
	contact VARCHAR NOT NULL, 
	CONSTRAINT pk_participant PRIMARY KEY (name)
);
INSERT INTO "participant" VALUES(0,'Authority','aa',0,'','','');
CREATE TABLE profile (
	position INTEGER NOT NULL, 
	name VARCHAR NOT NULL, 
	reading JSON NOT NULL, 
	CONSTRAINT pk_profile PRIMARY KEY (name)
);
CREATE TABLE project (
	id INTEGER NOT NULL, 
	name VARCHAR NOT NULL, 
	synthetic BOOLEAN NOT NULL, 
	simulation JSON NOT NULL, 
	vessel JSON NOT NULL, 
	documents JSON NOT NULL, 
	manoeuvring_model JSON, 
	CONSTRAINT pk_project PRIMARY KEY (id)
);
INSERT INTO "project" VALUES(1,'Old format',1,'{"name": "Code", "version": "1", "developer": ""}','{"name": "", "type": "", "length_m": null, "beam_m": null, "draught_m": null, "displacement_t": null, "angle_of_maximum_gz_deg": null}','{"programme": "", "version": "", "preparer": "", "sponsor": "", "distribution_statement": "", "marking": ""}','null');
CREATE TABLE ready_statistic (
	id INTEGER NOT NULL, 
	condition VARCHAR NOT NULL, 
	source VARCHAR NOT NULL, 
	code_version VARCHAR NOT NULL, 
	source_name VARCHAR NOT NULL, 
	source_sha256 VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	reason VARCHAR NOT NULL, 
	channel VARCHAR NOT NULL, 
	unit VARCHAR NOT NULL, 
	statistic VARCHAR NOT NULL, 
	value FLOAT NOT NULL, 
	low FLOAT NOT NULL, 
	high FLOAT NOT NULL, 
	confidence FLOAT NOT NULL, 
	CONSTRAINT pk_ready_statistic PRIMARY KEY (id)
);
INSERT INTO "ready_statistic" VALUES(1,'C1','model','','r.csv','2a8ba1986a5a95cdaec7b35820fbe9c6890603d45676d094580d1e35b2f3fd88','active','','roll','deg','std',20.0,19.0,21.0,0.9);
INSERT INTO "ready_statistic" VALUES(2,'C1','simulation','1','r.csv','2a8ba1986a5a95cdaec7b35820fbe9c6890603d45676d094580d1e35b2f3fd88','active','','roll','deg','std',21.0,20.0,22.0,0.9);
CREATE TABLE reduction (
	fingerprint VARCHAR NOT NULL, 
	content JSON NOT NULL, 
	CONSTRAINT pk_reduction PRIMARY KEY (fingerprint)
);
CREATE TABLE requirement (
	position INTEGER NOT NULL, 
	id VARCHAR NOT NULL, 
	parent VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	CONSTRAINT pk_requirement PRIMARY KEY (id), 
	CONSTRAINT fk_requirement_parent FOREIGN KEY(parent) REFERENCES intended_use (id)
);
INSERT INTO "requirement" VALUES(0,'H1','U1','Requirement.');
CREATE TABLE result (
	criterion VARCHAR NOT NULL, 
	fingerprint VARCHAR NOT NULL, 
	content JSON NOT NULL, 
	CONSTRAINT pk_result PRIMARY KEY (criterion)
);
INSERT INTO "result" VALUES('AC1','11e2244fd26e46b6414f83aa8deed014a816b3844ea62c4151c693a819f75710','{"outcome": "pass", "reason": "For non-rare motions, 1 of 1 condition (100%) passes; at least 80% must pass.", "reservations": [], "warnings": [], "tables": [{"title": "Code criteria for non-rare motions, by sea state", "columns": ["Sea state", "Conditions", "Pass", "Fail", "Null", "Passing", "Outcome"], "rows": [["sea state not given", "1", "1", "0", "0", "100%", {"text": "", "outcome": "pass", "condition": null}], ["Whole domain", "1", "1", "0", "0", "100%", {"text": "", "outcome": "pass", "condition": null}]], "note": "", "detail": false, "appendix": ""}, {"title": "Code criteria for non-rare motions, by speed and heading", "columns": ["Speed and heading", "Conditions", "Pass", "Fail", "Null", "Passing", "Outcome"], "rows": [["10 kn", "1", "1", "0", "0", "100%", {"text": "", "outcome": "pass", "condition": null}], ["Whole domain", "1", "1", "0", "0", "100%", {"text": "", "outcome": "pass", "condition": null}]], "note": "", "detail": false, "appendix": ""}, {"title": "\u03c3 of roll (\u00b0)", "columns": ["Condition", "Model test", "Simulation", "Difference", "Uncertainty", "Boxes met", "Outcome"], "rows": [["C1", "20.0 (19.0 to 21.0)", "21.0 (20.0 to 22.0)", "+1.0 (\u22120.4 to +2.4)", "1.4", "\u00b7 2 3 4", {"text": "", "outcome": "pass", "condition": null}]], "note": "Intervals are in brackets. Uncertainty is the combined value that Box 4 tests.", "detail": true, "appendix": ""}], "figures": [{"title": "Difference in \u03c3, simulation minus model test", "note": "Bars are 90% intervals, and the shaded band is the difference that is tolerated. Below zero, the simulation under-predicts.", "labels": ["C1"], "panels": [{"axis": "roll (\u00b0)", "points": [{"estimate": {"value": 1.0, "low": -0.41421356237309515, "high": 2.414213562373095}, "outcome": "pass"}], "band": [-2.0, 3.0]}]}], "conditions": [{"id": "C1", "outcome": "pass", "reason": "Every critical motion passes.", "channels": [{"name": "roll", "unit": "deg", "statistic": "\u03c3", "outcome": "pass", "reason": "roll is over-predicted by 1.0\u00b0, inside the margin of 3.0\u00b0", "decimals": 1, "model": {"value": 20.0, "low": 19.0, "high": 21.0}, "simulation": {"value": 21.0, "low": 20.0, "high": 22.0}, "difference": {"value": 1.0, "low": -0.41421356237309515, "high": 2.414213562373095}, "key": "", "boxes": [false, true, true, true], "findings": [{"title": "Box 1 very small", "met": false, "text": "larger \u03c3 21.0\u00b0; limit 5.0\u00b0"}, {"title": "Box 2 spans zero", "met": true, "text": "difference from \u22120.4\u00b0 to +2.4\u00b0"}, {"title": "Box 3 in margin", "met": true, "text": "over by 1.0\u00b0; margin 3.0\u00b0"}, {"title": "Box 4 certain", "met": true, "text": "uncertainty 1.4\u00b0; limit 5.0\u00b0"}], "cells": ["1.4", "\u00b7 2 3 4"], "margins": [-2.0, 3.0], "evidence": "model test: ready statistics; simulation: ready statistics", "warnings": []}], "means": []}], "fingerprint": "11e2244fd26e46b6414f83aa8deed014a816b3844ea62c4151c693a819f75710"}');
CREATE TABLE result_table (
	id INTEGER NOT NULL, 
	condition VARCHAR NOT NULL, 
	source VARCHAR NOT NULL, 
	code_version VARCHAR NOT NULL, 
	source_name VARCHAR NOT NULL, 
	source_sha256 VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	reason VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	channel VARCHAR NOT NULL, 
	rows INTEGER NOT NULL, 
	data_sha256 VARCHAR NOT NULL, 
	CONSTRAINT pk_result_table PRIMARY KEY (id)
);
CREATE TABLE run (
	id INTEGER NOT NULL, 
	condition VARCHAR NOT NULL, 
	source VARCHAR NOT NULL, 
	code_version VARCHAR NOT NULL, 
	source_name VARCHAR NOT NULL, 
	source_sha256 VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	reason VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	variant VARCHAR NOT NULL, 
	data_sha256 VARCHAR NOT NULL, 
	dt_s FLOAT NOT NULL, 
	duration_s FLOAT NOT NULL, 
	channels JSON NOT NULL, 
	reading JSON NOT NULL, 
	notes JSON NOT NULL, 
	attributes JSON NOT NULL, 
	CONSTRAINT pk_run PRIMARY KEY (id)
);
CREATE TABLE tailoring (
	position INTEGER NOT NULL, 
	setting VARCHAR NOT NULL, 
	criterion VARCHAR NOT NULL, 
	channel VARCHAR NOT NULL, 
	value VARCHAR NOT NULL, 
	rationale VARCHAR NOT NULL, 
	CONSTRAINT pk_tailoring PRIMARY KEY (setting, criterion, channel)
);
INSERT INTO "tailoring" VALUES(0,'pass_percent','','','80.0','A passenger ship.');
CREATE INDEX ix_ready_statistic_condition ON ready_statistic (condition);
CREATE INDEX ix_result_table_condition ON result_table (condition);
CREATE INDEX ix_run_condition ON run (condition);
COMMIT;

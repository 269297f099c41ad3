"""Put every function through its work: each sample event, each route, each kind of job and each kind of refresh."""

import json
import re
import zipfile
from contextlib import suppress
from urllib.parse import urlencode

import requests

from idfcast.jobs.records import Message
from idfcast.sources.presets import PRESETS
from idfcast.store.manifest import manifest_key
from idfcast.store.records import encode
from infra.template import ROOT
from tests.infra.support.deployment import sample
from tests.infra.support.permissions import Permission
from tests.infra.support.provision import client
from tests.infra.support.runtime import FunctionError
from tests.support import bylaw
from tests.support.days import daily_csv
from tests.support.gateway import OPENAPI
from tests.support.london import MAXIMA
from tests.support.storms import storm_csv
from tests.support.synthetic import atmosphere, candcs, network_csv, saved

PLACE = {"name": "Pottersburg", "lat": 43.03, "lon": -81.15}
_ARGUMENTS = {"station_id": "6144478", "lat": 43.03, "lon": -81.15, "depth": 50, "duration": 60}
_ARGUMENTS |= {"return_period": 100, "at": "43.03,-81.15", "curve": bylaw.TEXT}
_BODIES = {"/v1/verify": (ROOT / "tests/products/package-1.zip").read_bytes(), "/v1/batch": b"lat,lon\n51,-114"}
_NEED_READINGS = ("/v1/extremes",)


def operations():
    return [
        (method.upper(), path, one) for path, methods in OPENAPI["paths"].items() for method, one in methods.items()
    ]


class Tour:
    def __init__(self, deployment, scratch):
        self.deployment, self.scratch = deployment, scratch
        self.stack, self.functions = deployment.stack, deployment.functions
        self.answers, self.statuses, self.reports, self.results = {}, {}, {}, {}
        self.read_by_steps = set()

    def take(self):
        self._upstream()
        for name in sorted(path.stem for path in (ROOT / "events").glob("*.json")):
            self.answers[name] = self.functions[name.partition("-")[0].title()](sample(name))
        owner, editor = (self.deployment.add_user(f"{name}@example.org") for name in ("owner", "editor"))
        self._public_routes()
        station = self._stations(owner, editor)
        self._refreshes()
        self.functions["Api"].stop()  # It would keep the empty store's pointer for 30 seconds.
        self._public_routes()
        self._jobs(owner, station)
        self._endings(owner, editor, station)
        return self

    def _upstream(self):
        web, network = self.deployment.web, network_csv(atmosphere(), self.scratch / "network.csv")
        with zipfile.ZipFile(web.root / "idf_v3-40_2025-12-5.zip", "w") as release:
            release.write(network, network.name)
        saved(candcs(5, 2, 2, ["ssp245"]), web.root / "climate.nc")
        saved(atmosphere(), web.root / "atmosphere.nc")
        own = network_csv(atmosphere(), self.scratch / "own.csv", stations=1).read_text().replace("S0", "OURS")
        client(self.deployment.aws, "s3").put_object(Bucket=self.stack.ref("Data"), Key="sources/own.csv", Body=own)

    def _public_routes(self):
        """Those not yet answered. A projection comes in every format, as each needs its own libraries."""
        for method, path, operation in operations():
            if path.startswith(("/v1/me", "/v1/jobs")):
                continue
            fields = {one["name"]: one for one in operation.get("parameters", ()) if one["in"] == "query"}
            query = {name: _ARGUMENTS[name] for name, one in fields.items() if one.get("required") or name == "at"}
            formats = fields["format"]["schema"]["enum"] if path.endswith("}/projection") else []
            formats = {"/v1/point/design": ["zip"], "/v1/batch": ["xlsx"]}.get(path, formats)
            for asked in [query | {"format": form} for form in formats] or [query]:
                target = f"{path.format_map(_ARGUMENTS)}?{urlencode(asked)}"
                if self.statuses.get((method, target)) != 200:
                    body = daily_csv() if path in _NEED_READINGS else _BODIES.get(path, MAXIMA.read_bytes())
                    reply = self.deployment.call(method, target, body if method == "POST" else None)
                    self.statuses[method, target] = reply.status

    def _stations(self, owner, editor):
        station = f"/v1/me/stations/{owner('POST', '/v1/me/stations', PLACE)['id']}"
        owner("PUT", f"{station}/maxima", MAXIMA.read_bytes(), '"1"')
        owner("POST", f"{station}/shares", {"email": editor("GET", "/v1/me")["email"], "role": "editor"})
        editor("PUT", station, PLACE, '"2"')
        attachment = editor("POST", f"{station}/attachments", {"name": "notes.txt", "size": 5})
        requests.put(attachment["url"], b"notes").raise_for_status()
        self.deployment.run_jobs()  # The jobs function hears of the upload, and must leave it.
        self.results["attachment"] = requests.get(
            owner("GET", f"{station}/attachments/{attachment['id']}")["url"]
        ).content
        owner("POST", "/v1/me/places", PLACE)
        partner = self.deployment.user({"X-Api-Key": owner("POST", "/v1/me/keys", {"name": "Ours"})["key"]})
        partner("GET", "/v1/me/stations")
        return station

    def _refreshes(self):
        stations, climate = (
            json.loads(self.stack[f"RefreshSteps{kind}"]["Target"]["Input"]) for kind in ("Stations", "Climate")
        )
        stations["sources"].append(f"s3://{self.stack.ref('Data')}/sources/own.csv")
        for request in (stations, climate):
            self.reports[request["kind"]] = self._refresh(request)
        # Predictors keep the grid to southern Ontario, as moto writes slowly.
        predictors = [f"{self.deployment.web.url}/atmosphere.nc"]
        self.reports["grid"] = self._refresh({"kind": "grid", "method": "svm", "predictors": predictors})
        for preset in PRESETS:
            with suppress(FunctionError):  # The one file on loopback is not every preset's layout.
                self.functions["Refresh"]({"step": "plan", "request": {"kind": "climate", "preset": preset}})

    def _refresh(self, request):
        refresh = self.functions["Refresh"]
        state = refresh({"step": "plan", "request": request})
        for stage, then in (("read", "arrange"), ("tile", "validate")):
            run = state["run"]
            for task in self._tasks(state):
                refresh({"step": stage, "run": run, "task": task})
            state = refresh({"step": then, "run": run})
        return refresh({"step": "publish", "run": run})

    def _tasks(self, state):
        if not state["tasks"]:
            return []
        self.read_by_steps.add(Permission("s3:GetObject", f"arn:aws:s3:::{state['bucket']}/{state['key']}"))
        return json.load(client(self.deployment.aws, "s3").get_object(Bucket=state["bucket"], Key=state["key"])["Body"])

    def _jobs(self, owner, station):
        places = [{"station": "OURS"}, {"station": station.rpartition("/")[2]}, {"lat": 43.03, "lon": -81.15}]
        jobs = {
            "batch": owner("POST", "/v1/jobs/batch?product=projection", {"places": places}),
            "record": owner("POST", "/v1/jobs/record", {"name": "gauge.csv", "size": MAXIMA.stat().st_size}),
            "answer": owner("POST", "/v1/jobs/answer?product=storm&station=OURS&format=xlsx"),
            "slow": owner(
                "POST", "/v1/jobs/answer?product=projection&method=gp&models=SYNTHETIC-1&" + urlencode(places[1])
            ),
            "export": owner("POST", "/v1/jobs/export"),
        }
        requests.put(jobs["record"]["upload_url"], MAXIMA.read_bytes()).raise_for_status()
        owner("POST", f"/v1/jobs/{jobs['record']['id']}/start")
        self._lose_the_data_once(jobs["batch"], owner("GET", "/v1/me")["id"])
        self._fetch_results(owner, jobs)
        jobs = {
            "assets": owner("POST", "/v1/jobs/assets?format=geojson", _BODIES["/v1/batch"]),
            "netcdf": owner("POST", "/v1/jobs/map?bbox=-114.2,51,-114,51.1&duration=60&format=netcdf"),
            "geotiff": owner("POST", "/v1/jobs/map?bbox=-114.2,51,-114,51.1&duration=60&format=geotiff"),
        }
        self._fetch_results(owner, jobs)
        self._simulate(owner, station)
        self._cancel_a_running_job(owner)

    def _fetch_results(self, owner, jobs):
        self.deployment.run_jobs()
        for kind, job in jobs.items():
            self.results[kind] = requests.get(owner("GET", f"/v1/jobs/{job['id']}")["result_url"]).content

    def _simulate(self, owner, station):
        hours = storm_csv()
        made = owner("POST", f"{station}/attachments", {"name": "hours.csv", "size": len(hours)})
        requests.put(made["url"], hours).raise_for_status()
        asked = {"station": station.rpartition("/")[2], "attachment": made["id"], "realizations": 2}
        job = owner("POST", f"/v1/jobs/simulation?{urlencode(asked)}")
        self.deployment.run_jobs()
        self.results["simulation"] = requests.get(owner("GET", f"/v1/jobs/{job['id']}")["result_url"]).content
        owner("DELETE", f"{station}/attachments/{made['id']}")

    def _lose_the_data_once(self, job, user):
        """The part fails, and its next delivery must make up for it."""
        s3, version = client(self.deployment.aws, "s3"), self.reports["stations"]["version"]
        manifest = {"Bucket": self.stack.ref("Data"), "Key": f"store/{manifest_key('stations', version)}"}
        marker = s3.delete_object(**manifest)["VersionId"]
        self.results["lost"] = self.deployment.deliver(encode(Message(user, job["id"], 0)).decode())
        s3.delete_object(**manifest, VersionId=marker)

    def _cancel_a_running_job(self, owner):
        job, recorder = owner("POST", "/v1/jobs/batch", {"places": [{"station": "OURS"}]}), self.deployment.recorder
        usual = recorder.before

        def cancel(key, needs):
            if (key, needs[0].action) == ("Jobs", "s3:PutObject"):
                recorder.before = usual
                owner("DELETE", f"/v1/jobs/{job['id']}")

        recorder.before = cancel
        self.deployment.run_jobs()

    def _endings(self, owner, editor, station):
        owner("GET", "/v1/jobs")
        for collection in (f"{station}/shares", f"{station}/attachments", "/v1/me/places", "/v1/me/keys"):
            (first,) = owner("GET", collection)[collection.rpartition("/")[2]]
            owner("DELETE", f"{collection}/{first['id']}")
        late = owner("POST", f"{station}/attachments", {"name": "late.txt", "size": 4})["url"]
        later = owner("POST", "/v1/jobs/record", {"name": "late.csv", "size": 4})["upload_url"]
        owner("DELETE", station, None, owner("GET", station)["etag"])
        editor("POST", "/v1/me/sign-out")
        owner("DELETE", "/v1/me")
        for address in (late, later):
            requests.put(address, b"late").raise_for_status()
        self.results["late"] = len(self._files())
        self.deployment.run_jobs()
        self.results["left"] = self._files()

    def _files(self):
        return client(self.deployment.aws, "s3").list_objects_v2(Bucket=self.stack.ref("UserFiles")).get("Contents", [])

    def missed(self):
        """The operations in the OpenAPI document that were not asked for."""
        patterns = [(method, path, re.sub(r"\{\w+\}", "[^/]+", path)) for method, path, _ in operations()]
        return [
            (method, path)
            for method, path, pattern in patterns
            if not any(method == used and re.fullmatch(pattern, target) for used, target in self.deployment.requested)
        ]

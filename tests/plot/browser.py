"""Uses a report in headless Chromium, with the mouse and the keys.

    browser.py NNM SCREENSHOT_FOLDER
"""
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

import fixtures

NNM, SCREENSHOTS = (Path(argument).resolve() for argument in sys.argv[1:3])
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
MARKUP = "</script><!--<script><h3 id='bold'>A & B</h3>"


def start_browser(profile):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "window-size=1500,1100", f"user-data-dir={profile}"]:
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class Report(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        (cls.folder / "<i>forced.json").write_text(fixtures.duffing_response(MARKUP))
        (cls.folder / "damped.json").write_text(fixtures.damped_backbone("Stops"))
        (cls.folder / "undamped.json").write_text(
            fixtures.gapped_backbone("Stops", [range(30, 40), range(50, 61)]))
        cls.nnm("backbone", EXAMPLES / "beam.yaml", "-o", "beam.json")
        cls.nnm("backbone", EXAMPLES / "two-mass-cubic.yaml", "--energy", "0.001:2",
                "-o", "free.json")
        SCREENSHOTS.mkdir(parents=True, exist_ok=True)
        cls.browser = start_browser(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.quit)

    @classmethod
    def nnm(cls, *words):
        subprocess.run([NNM, *words], cwd=cls.folder, check=True)

    def tearDown(self):
        self.browser.save_screenshot(str(SCREENSHOTS / f"{self._testMethodName}.png"))
        # The page's policy turns any request to the network into an entry here.
        self.assertEqual(self.browser.get_log("browser"), [])

    def open(self, *results):
        """Returns the points of the first result."""
        self.nnm("report", *results, "-o", "page.html", "--plot", "figure.svg")
        self.browser.get((self.folder / "page.html").as_uri())
        return json.loads((self.folder / results[0]).read_text())["points"]

    def find(self, name):
        return self.browser.find_element(By.ID, name)

    def chart(self, name, expression):
        return self.browser.execute_script(
            f"const chart = Chart.getChart('{name}'); return {expression}")

    def plotted(self, name, key):
        return self.chart(name, f"chart.data.datasets[0].data.map((spot) => spot.{key})")

    def ends(self, axis, panel="curves"):
        return self.chart(panel, f"[chart.scales.{axis}.min, chart.scales.{axis}.max]")

    def point_at(self, actions, x, y, panel="curves"):
        """Adds a move to these values of the overview's axes."""
        offset = self.chart(panel, f"""[chart.scales.x.getPixelForValue({x}) - chart.width / 2,
            chart.scales.y.getPixelForValue({y}) - chart.height / 2].map(Math.round)""")
        return actions.move_to_element_with_offset(self.find(panel), *offset)

    def click(self, x, y, panel="curves"):
        self.point_at(ActionChains(self.browser), x, y, panel).click().perform()

    def test_click_shows_the_motion_of_a_computed_point(self):
        point = self.open("beam.json")[60]
        self.click(point["energy"], point["frequency"])
        self.assertEqual(self.find("chosen").text, "mode 1: point 61")
        motion = self.plotted("history", "y")
        self.assertAlmostEqual((max(motion) - min(motion)) / 2 / point["amplitude"], 1, 4)
        self.assertAlmostEqual(self.plotted("history", "x")[-1] * point["frequency"], 1)
        bumper = 2e4 * (max(motion) - 1e-3)
        self.assertAlmostEqual(max(self.plotted("force", "y")) / bumper, 1, 2)
        self.assertIn("--stability", self.find("panels").text)
        ActionChains(self.browser).send_keys(Keys.ARROW_LEFT).perform()
        self.assertEqual(self.find("chosen").text, "mode 1: point 60")

    def shape_at(self, keys):
        """Moves the slider of time, which pauses the film."""
        self.find("shape-time").send_keys(keys)
        return self.plotted("shape", "y")

    def test_shape_of_a_beam_moves_as_its_history(self):
        point = self.open("beam.json")[60]
        self.click(point["energy"], point["frequency"])
        before = self.plotted("shape", "y")
        WebDriverWait(self.browser, 60).until(lambda _: self.plotted("shape", "y") != before)
        tip = self.plotted("history", "y")
        for keys, share in [(Keys.HOME, 0), (Keys.ARROW_RIGHT * 32, 1 / 4)]:
            shape = self.shape_at(keys)
            self.assertEqual(shape[0], 0)
            self.assertAlmostEqual(shape[-1], tip[round(share * (len(tip) - 1))],
                                   delta=1e-3 * point["amplitude"])
        self.assertEqual(self.find("chosen").text, "mode 1: point 61")
        self.assertEqual(self.find("shape-play").text, "Play")
        self.assertEqual(self.chart("shape", "chart.data.datasets[1].data"),
                         [{"x": self.plotted("shape", "x")[-1], "y": 1e-3}])

    def test_shape_has_each_mass_and_needs_a_sketch(self):
        self.open("<i>forced.json")
        self.assertNotIn("Shape", self.find("panels").text)
        points = self.open("free.json")
        signals = points[len(points) // 2]["coefficients"]["displacement"]
        shape = self.shape_at(Keys.HOME)
        self.assertEqual(self.plotted("shape", "x"), [1, 2])
        for shown, signal in zip(shape, signals):
            self.assertAlmostEqual(shown / sum(signal["cos"]), 1, delta=2e-3)

    def test_a_point_without_a_sketch_borrows_its_neighbours(self):
        result = json.loads((self.folder / "beam.json").read_text())
        del result["sketch"]["periods"][60:62]
        (self.folder / "thin.json").write_text(json.dumps(result))
        point = self.open("thin.json")[60]
        self.click(point["energy"], point["frequency"])
        self.assertIn("of point 60,", self.find("shape-remark").text)
        ActionChains(self.browser).send_keys(Keys.ARROW_LEFT).perform()
        self.assertEqual(self.find("shape-remark").text, "")

    def test_loop_encloses_what_is_dissipated(self):
        self.open("beam.json")
        self.assertNotIn("Hysteresis", self.find("panels").text)
        self.nnm("backbone", EXAMPLES / "joint.yaml", "--points", "20", "--quiet",
                 "-o", "joint.json")
        point = self.open("joint.json")[10]
        self.click(point["energy"], point["frequency"])
        self.assertIn("Hysteresis", self.find("panels").text)
        x, y = self.plotted("loop", "x"), self.plotted("loop", "y")
        area = sum((x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2 for i in range(1, len(x)))
        self.assertAlmostEqual(area / point["dissipated"], 1, 3)

    def test_overlay_shows_an_unstable_forced_motion(self):
        points = self.open("<i>forced.json", "free.json")
        self.assertEqual(self.find("legend").text.split("\n"),
                         ["<i>forced, level 0.05", "<i>forced, level 0.1", "free, mode 1"])
        point = [point for point in points if not point["stable"]][-10]
        size, omega = point["amplitude"], point["omega"]
        self.click(point["frequency"], size)
        self.assertEqual(self.plotted("multipliers", "x"), [1.5, 0.5])
        self.assertEqual((self.plotted("spectrum", "x"), self.plotted("spectrum", "y")),
                         ([1], [size]))
        for time, shown, speed, force in zip(
                self.plotted("history", "x"), self.plotted("history", "y"),
                self.plotted("portrait", "y"), self.plotted("force", "y"), strict=True):
            self.assertAlmostEqual(shown, size * math.sin(omega * time))
            self.assertAlmostEqual(speed, size * omega * math.cos(omega * time))
            self.assertAlmostEqual(force, shown**3)
        dashes = self.chart("curves", """chart.getDatasetMeta(0).dataset.segments.map(
            ({style}) => style.borderDash?.length > 0)""")
        self.assertEqual(dashes, [False, True, False])
        Select(self.find("dof")).select_by_value("1")
        self.assertAlmostEqual(max(self.plotted("history", "y")), 8)

    def test_doubled_orbit_takes_two_periods(self):
        self.nnm("backbone", EXAMPLES / "two-mass.yaml", "--energy", "20:150", "--branches",
                 "--quiet", "-o", "doubled.json")
        point = self.open("doubled.json")[-1]
        self.click(point["energy"], point["frequency"])
        self.assertIn("branch 2", self.find("chosen").text)
        self.assertAlmostEqual(self.plotted("history", "x")[-1] * point["frequency"], 2)
        self.assertEqual(self.plotted("spectrum", "x")[:3], [0, 0.5, 1])
        self.assertEqual(self.plotted("multipliers", "y"), point["multipliers_imaginary"])

    def test_zoom_and_axes(self):
        points = self.open("beam.json")
        whole = self.ends("x")
        drag = self.point_at(ActionChains(self.browser), 0.004, 26).click_and_hold()
        self.point_at(drag, 0.008, 24).release().perform()
        for end, wanted in zip(self.ends("x") + self.ends("y"), [0.004, 0.008, 24, 26]):
            self.assertAlmostEqual(end / wanted, 1, delta=0.02)
        ActionChains(self.browser).scroll_from_origin(
            ScrollOrigin.from_element(self.find("curves")), 0, -100).pause(0.3).perform()
        low, high = self.ends("y")
        self.assertAlmostEqual(high - low, 2 / 1.2, delta=0.05)
        self.click(points[33]["energy"], points[33]["frequency"])
        self.assertEqual(self.find("chosen").text, "mode 1: point 34")
        self.browser.save_screenshot(str(SCREENSHOTS / "zoomed.png"))
        self.find("reset").click()
        self.assertEqual(self.ends("x"), whole)
        Select(self.find("x")).select_by_value("amplitude")
        self.assertEqual(self.chart("curves", "chart.scales.x.type"), "linear")
        self.assertLess(self.ends("x")[1], 0.1)

    def test_jumps_are_left_open_as_in_the_figure(self):
        self.open("beam.json")
        strokes = self.chart("curves", """chart.getDatasetMeta(0).dataset.segments.filter(
            ({style}) => style.borderColor !== 'transparent').length""")
        self.assertGreater(strokes, 1)
        self.assertEqual(strokes, (self.folder / "figure.svg").read_text().count("<polyline"))

    def assert_panels_line_up(self):
        self.assertEqual(self.ends("x"), self.ends("x", "damping"))
        edges = "[chart.chartArea.left, chart.chartArea.right]"
        self.assertEqual(self.chart("curves", edges), self.chart("damping", edges))

    def test_damping_lies_below_frequency(self):
        points = self.open("damped.json", "undamped.json")
        self.assertEqual(self.plotted("damping", "y"),
                         [100 * point["damping_ratio"] for point in points])
        self.assertEqual(self.ends("y", "damping")[0], 0)
        self.assertLess(self.find("damping").size["height"], self.find("curves").size["height"])
        self.assert_panels_line_up()
        self.browser.save_screenshot(str(SCREENSHOTS / "damped.png"))
        Select(self.find("y")).select_by_value("share")
        self.assertFalse(self.find("damping").is_displayed())
        self.assertNotIn("trend", self.find("key").text)
        Select(self.find("y")).select_by_value("omega")
        self.assertTrue(self.find("damping").is_displayed())
        self.assert_panels_line_up()

    def test_both_panels_zoom_and_choose(self):
        points = self.open("damped.json")
        frequencies = self.ends("y")
        drag = self.point_at(ActionChains(self.browser), 1, 3.5, "damping").click_and_hold()
        self.point_at(drag, 3, 2, "damping").release().perform()
        for end, wanted in zip(self.ends("x") + self.ends("y", "damping"), [1, 3, 2, 3.5]):
            self.assertAlmostEqual(end / wanted, 1, delta=0.02)
        self.assertEqual(self.ends("y"), frequencies)
        self.click(points[42]["energy"], 100 * points[42]["damping_ratio"], "damping")
        self.assertEqual(self.find("chosen").text, "mode 1: point 43")
        self.click(points[45]["energy"], points[45]["frequency"])
        self.assertEqual(self.chart("damping", "chart.data.datasets[1].data[0].y"),
                         100 * points[45]["damping_ratio"])
        for panel in ["curves", "damping"]:
            for _ in range(25):
                ActionChains(self.browser).scroll_from_origin(
                    ScrollOrigin.from_element(self.find(panel)), 0, -100).perform()
            ActionChains(self.browser).pause(0.3).perform()
            self.assert_panels_line_up()

    def test_trend_fills_the_gaps(self):
        self.open("undamped.json")
        runs = self.chart("curves", """chart.getDatasetMeta(2).dataset.segments.map(
            ({start, end}) => end - start + 1)""")
        self.assertEqual(runs, [12, 12])
        self.assertGreater(self.ends("x")[1], 5)
        self.assertIn("trend", self.find("key").text)
        self.assertFalse(self.find("damping").is_displayed())

    def test_trend_alone_offers_no_motion(self):
        (self.folder / "bare.json").write_text(fixtures.gapped_backbone("Stops", [range(61)]))
        self.open("bare.json")
        self.click(1, 1 / math.pi)
        ActionChains(self.browser).send_keys(Keys.ARROW_LEFT).perform()
        self.assertFalse(self.find("motion").is_displayed())
        self.assertGreater(self.ends("x")[1], 5)

    def marks(self):
        return self.chart("curves", "chart.marks.map(({mark}) => mark.name)")

    def test_marks_are_those_of_the_figure_and_can_be_hidden(self):
        self.open("beam.json")
        self.assertEqual(self.marks().count("grazing"), 1)
        svg = (self.folder / "figure.svg").read_text()
        signs = self.find("markers").find_elements(By.TAG_NAME, "path")
        self.assertEqual(len(signs), 2)
        for sign in signs:
            self.assertIn(sign.get_attribute("d").removeprefix("M7 7"), svg)
        grazing, _, thinned = self.find("markers").find_elements(By.TAG_NAME, "input")
        few = len(self.marks())
        thinned.click()
        self.assertGreater(len(self.marks()), few)
        grazing.click()
        self.assertEqual(set(self.marks()), {"internal resonance"})

    def test_units_reach_every_panel(self):
        point = self.open("beam.json", "--plot-y", "peak_force", "--plot-units", "m:mm,N:kN")[60]
        self.click(point["energy"], point["peak_force"] / 1000)
        self.assertEqual(self.chart("curves", "chart.options.scales.y.title.text"),
                         "Peak spring force (kN)")
        self.assertAlmostEqual(max(self.plotted("force", "y")) / point["peak_force"], 1e-3, 5)
        motion = self.plotted("history", "y")
        self.assertAlmostEqual((max(motion) - min(motion)) / 2 / point["amplitude"], 1000, 0)

    def test_study_has_a_colour_scale_and_no_empty_panel(self):
        (self.folder / "gaps.yaml").write_text(json.dumps({
            "model": str(EXAMPLES / "two-mass.yaml"), "options": {"energy": "1:20", "points": 5},
            "vary": {"springs.1.gap": {"from": 0.1, "to": 1, "count": 10}}}))
        self.nnm("study", "gaps.yaml", "--quiet", "-o", "gaps.json")
        points = self.open("gaps.json")
        self.assertIn("springs.1.gap", self.find("colours").text)
        self.assertIn("springs.1.gap = 0.3", self.find("legend").text)
        self.assertEqual([canvas.get_attribute("id") for canvas in
                          self.browser.find_elements(By.TAG_NAME, "canvas")
                          if canvas.is_displayed()], ["curves"])
        self.assertIn("peak_force_by_spring", self.find("values").text)
        self.open("gaps.json", "--plot-x", "springs.1.gap", "--plot-y", "peak_force")
        self.assertEqual(self.plotted("curves", "y"), [
            max(point["peak_force"] for point in points if point["case"] == case)
            for case in range(1, 11)])

    def test_large_result_shows_true_motions_of_some_points(self):
        self.nnm("backbone", EXAMPLES / "two-mass.yaml", "--energy", "2:20", "--points", "200",
                 "--harmonics", "2048", "--quiet", "-o", "large.json")
        points = self.open("large.json")
        self.click(points[77]["energy"], points[77]["frequency"])
        point = points[int(self.find("chosen").text.split()[-1]) - 1]
        self.assertAlmostEqual(point["energy"] / points[77]["energy"], 1, delta=0.1)
        self.assertAlmostEqual(max(self.plotted("force", "y")) / point["peak_force"], 1, 3)
        self.assertIn("a click chooses the nearest", self.find("notes").text)

    def test_names_stay_text(self):
        self.open("<i>forced.json")
        self.assertEqual(self.find("title").text, MARKUP)
        self.assertIn(MARKUP, self.find("notes").text)
        self.assertEqual(self.browser.find_elements(By.CSS_SELECTOR, "h3, i"), [])
        figure = ElementTree.parse(self.folder / "figure.svg")
        self.assertEqual(figure.find(".//*[@class='name']").text, MARKUP)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], verbosity=2)

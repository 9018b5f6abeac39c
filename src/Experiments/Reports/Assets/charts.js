(() => {
  const colours = ["#e07b00", "#8e3bb0", "#1b8a5a", "#2166ac", "#c2334d", "#6b7785", "#00a0b0", "#8c6d31"];
  const styles = {
    Line: { mode: "lines" },
    Steps: { mode: "lines", line: { shape: "hv" } },
    DashedSteps: { mode: "lines", line: { shape: "hv", dash: "dot" } },
    Markers: { mode: "markers" },
    MarkedLine: { mode: "lines+markers" },
    Box: { type: "box", x: undefined, boxpoints: "outliers" },
  };

  function trace({ name, style, colour, inLegend, x, y }) {
    const color = colours[colour % colours.length];
    const { line, ...rest } = styles[style];
    return { name, x, y, showlegend: inLegend, marker: { color, size: style === "Box" ? 4 : 9 }, line: { color, width: 2, ...line }, ...rest };
  }

  const axis = (text) => ({ title: { text, standoff: 8 }, gridcolor: "#edf0f2", zeroline: false, automargin: true, exponentformat: "none" });
  // Plotly takes a logarithmic range as exponents. The margin keeps a line at either end in view.
  const logRange = ([low, high]) => ({ type: "log", dtick: 1, range: [Math.log10(low) - 0.1, Math.log10(high) + 0.1] });
  const elements = document.querySelectorAll(".chart");
  JSON.parse(document.getElementById("chart-data").textContent).forEach((chart, index) => {
    Plotly.newPlot(elements[index], chart.series.map(trace), {
      margin: { l: 10, r: 10, t: 10, b: 10 },
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#5b6875" },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
      xaxis: { ...axis(chart.xTitle), ...(chart.logX && { type: "log", dtick: 1 }) },
      yaxis: { ...axis(chart.yTitle), ...(chart.yRange && { range: chart.yRange }), ...(chart.logY && logRange(chart.yRange)) },
    }, { responsive: true, displayModeBar: false });
  });
})();

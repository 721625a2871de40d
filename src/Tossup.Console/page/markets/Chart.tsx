import {
  AreaSeries,
  createChart,
  createSeriesMarkers,
  HistogramSeries,
  LineType,
  type SeriesMarker,
  type Time,
  type UTCTimestamp,
} from "lightweight-charts";
import { useEffect, useRef, useState } from "preact/hooks";
import { useSession } from "../exchange/session";
import type { MarketHistory, Point } from "../exchange/shapes";
import { cents, inCents } from "../parts/format";

export function Chart({ history }: { history: MarketHistory }) {
  const { isDark, actor } = useSession();
  const frame = useRef<HTMLDivElement>(null);
  const [drawing, setDrawing] = useState<ReturnType<typeof draw>>();

  useEffect(() => {
    const drawn = frame.current ? draw(frame.current) : undefined;
    setDrawing(drawn);
    return () => drawn?.remove();
  }, [isDark]);
  useEffect(() => drawing?.show(history), [drawing, history]);

  const marked = fillsOn(history).length;
  return (
    <figure class="chart">
      <div ref={frame} role="img" aria-label={`Price chart, last at ${cents(history.points.at(-1)?.price)}`} />
      {marked > 0 && (
        <figcaption>
          <span class="bid">▲</span> <span class="ask">▼</span> {marked} {marked === 1 ? "fill" : "fills"} of {actor}
        </figcaption>
      )}
    </figure>
  );
}

const fillsOn = ({ fills, points }: MarketHistory) => fills.filter((fill) => fill.period >= (points[0]?.period ?? Infinity));

const timeOf = (point: Point) => point.period as UTCTimestamp;

function draw(frame: HTMLElement) {
  const style = getComputedStyle(frame);
  const colour = (name: string) => style.getPropertyValue(`--${name}`);
  const chart = createChart(frame, {
    autoSize: true,
    // The logo is drawn with inline markup and style, which the page's policy forbids. The footer has the attribution.
    layout: {
      attributionLogo: false,
      background: { color: colour("panel") },
      textColor: colour("muted"),
      fontFamily: style.fontFamily,
    },
    grid: { vertLines: { visible: false }, horzLines: { color: colour("rule") } },
    rightPriceScale: { borderVisible: false, entireTextOnly: true, scaleMargins: { top: 0.12, bottom: 0.22 } },
    timeScale: { borderVisible: false, timeVisible: true },
    handleScroll: { vertTouchDrag: false },
    localization: { locale: "en-US" },
  });
  const volume = chart.addSeries(HistogramSeries, {
    color: colour("edge"),
    priceScaleId: "",
    priceLineVisible: false,
    lastValueVisible: false,
  });
  volume.priceScale().applyOptions({ scaleMargins: { top: 0.85, bottom: 0 } });
  const price = chart.addSeries(AreaSeries, {
    lineType: LineType.WithSteps,
    lineWidth: 2,
    lineColor: colour("accent"),
    topColor: colour("accent-wash"),
    bottomColor: "transparent",
    priceFormat: { type: "custom", minMove: 0.1, formatter: (value: number) => cents(value / 100) },
  });
  const markers = createSeriesMarkers(price);

  // It shows everything until the user pans or zooms, and again after a double click.
  let isFitted = true;
  let isRemoved = false;
  frame.onwheel = frame.onpointerdown = () => (isFitted = false);
  frame.ondblclick = () => {
    isFitted = true;
    chart.timeScale().fitContent();
  };

  return {
    show(history: MarketHistory) {
      if (isRemoved) return;

      price.setData(history.points.map((point) => ({ time: timeOf(point), value: inCents(point.price) })));
      volume.setData(history.points.map((point) => ({ time: timeOf(point), value: Number(point.count) })));
      markers.setMarkers(
        fillsOn(history)
          .toReversed()
          .map((fill): SeriesMarker<Time> => ({
            time: timeOf(fill),
            price: inCents(fill.price),
            color: colour(fill.side),
            ...(fill.side === "bid"
              ? { position: "atPriceBottom", shape: "arrowUp" }
              : { position: "atPriceTop", shape: "arrowDown" }),
          })),
      );
      if (isFitted)
        chart.timeScale().setVisibleLogicalRange({ from: Math.min(-2, history.points.length - 30), to: history.points.length });
    },
    remove() {
      isRemoved = true;
      chart.remove();
    },
  };
}

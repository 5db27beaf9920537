// What Streamlit's map has no setting for. Sent with every map, and run once.
if (!window.feederplanMaps) {
    window.feederplanMaps = true;

    // The wheel scrolls the page. It zooms with Ctrl or Cmd, which a pinch also sends, and in full screen.
    addEventListener("wheel", (event) => {
        const map = event.target.closest?.('[data-testid="stDeckGlJsonChart"]');
        const fillsScreen = map && map.clientHeight > 0.85 * innerHeight;
        if (map && !fillsScreen && !event.ctrlKey && !event.metaKey) event.stopPropagation();
    }, { capture: true });

    // The server picks a map's colours, and learns of a new theme only by a rerun. So press a hidden button.
    const app = document.querySelector('[data-testid="stApp"]');
    new MutationObserver(() => {
        const stale = getComputedStyle(app).colorScheme === "dark" ? "light" : "dark";
        setTimeout(() => document.querySelector(`[class*="st-key-fp-redraw-${stale}"] button`)?.click(), 100);
    }).observe(app, { attributeFilter: ["class"] });
}

/** In the dashboard's colours. */
export const STYLE = `
:root { color-scheme: light dark; --canvas: #fff; --subtle: #f8f8f9; --line: #e6e6ea; --muted: #5f616c; --fg: #1b1c20; --accent: #2853cf }
@media (prefers-color-scheme: dark) {
  :root { --canvas: #111214; --subtle: #16171a; --line: #27282d; --muted: #a1a4ae; --fg: #ececef; --accent: #8eadff }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--canvas); color: var(--fg); font: 14px/1.55 system-ui, sans-serif; overflow-wrap: anywhere }
a { color: var(--accent) }
code, .route, .type { font: 12.5px/1.55 ui-monospace, monospace }
main { max-width: 52rem; padding: 1.5rem 1rem 4rem }
nav { display: none }
@media (min-width: 60rem) {
  main { margin-left: 19rem; padding: 2rem 3rem 4rem }
  nav { display: block; position: fixed; inset: 0 auto 0 0; width: 19rem; overflow-y: auto; padding: .5rem 1.25rem 2rem; background: var(--subtle); border-right: 1px solid var(--line) }
}
nav a { display: block; padding: .15rem 0; color: var(--muted); font-size: 13px; text-decoration: none }
nav a:hover { color: var(--accent) }
nav .group { margin-top: 1rem; color: var(--fg); font-weight: 600; text-transform: capitalize }
h1 { margin: 0; font-size: 1.5rem }
h2 { margin: 3rem 0 0; font-size: 1.2rem; text-transform: capitalize }
h3 { margin: 0 0 .5rem; font-size: 1rem }
h3 a { color: inherit; text-decoration: none }
h4 { margin: 1rem 0 .25rem; color: var(--muted); font-size: 12px }
p { margin: .5rem 0 }
article { margin-top: 1rem; padding: 1.25rem 0 .5rem; border-top: 1px solid var(--line) }
.route { padding: .5rem .75rem; background: var(--subtle); border: 1px solid var(--line); border-radius: 6px }
.route b { color: var(--accent) }
.needs { margin-left: .25rem; padding: .1rem .4rem; border: 1px solid var(--line); border-radius: 4px; color: var(--muted); font-size: 12px; font-weight: 400; white-space: nowrap }
dl { margin: .25rem 0 .5rem; border: 1px solid var(--line); border-radius: 6px }
.field { padding: .4rem .75rem }
.field + .field { border-top: 1px solid var(--line) }
dt code { font-weight: 600 }
dt em { color: var(--muted); font-size: 12px }
dd, .type { margin: 0; color: var(--muted) }
`;

// SPDX-License-Identifier: GPL-2.0

//! Draws the wires between a board's header and a module, as SVG.

use lcd_overlay::{
    board::{Header, Pin},
    wiring::{needs_level_shifter, Connection, End, BACKLIGHT},
};

/// From one pin to the next. A wire leaves a header at a whole or half step and meets the module at
/// a quarter step, so no two run on top of each other.
const PITCH: i32 = 24;
const TOP: i32 = 96;
const ODD_X: i32 = 84;
const EVEN_X: i32 = ODD_X + 28;
const LANES_X: i32 = EVEN_X + 76;
const LANE: i32 = 9;

const INK: &str = "#222";
const FAINT: &str = "#777";
const WIRES: [&str; 8] = [
    "#0072b2", "#009e73", "#8e44ad", "#a67c00", "#d6338a", "#0097a7", "#5d7a00", "#795548",
];

/// A connector: its number on a BeagleBone, its length, and its pins for 3.3 V, 5 V and ground.
type Connector = (Option<u32>, u32, [&'static [u32]; 3]);

const PI: &[Connector] = &[(
    None,
    40,
    [&[1, 17], &[2, 4], &[6, 9, 14, 20, 25, 30, 34, 39]],
)];
const BEAGLEBONE: &[Connector] = &[
    (Some(9), 46, [&[3, 4], &[7, 8], &[1, 2, 43, 44, 45, 46]]),
    (Some(8), 46, [&[], &[], &[1, 2]]),
];
const RAILS: [(End, &str, &str); 3] = [
    (End::Volts3, "3.3 V", "#d55e00"),
    (End::Volts5, "5 V", "#c00"),
    (End::Ground, "GND", INK),
];

#[derive(Default)]
struct Svg(String);

impl Svg {
    fn text(&mut self, (x, y): (i32, i32), anchor: &str, colour: &str, text: &str) {
        let y = y + 4;
        self.0 += &format!(
            "<text x='{x}' y='{y}' text-anchor='{anchor}' fill='{colour}'>{text}</text>\n"
        );
    }

    fn frame(&mut self, (x, y): (i32, i32), (width, height): (i32, i32), fill: &str) {
        self.0 += &format!(
            "<rect x='{x}' y='{y}' width='{width}' height='{height}' rx='5' fill='{fill}' stroke='{FAINT}'/>\n"
        );
    }

    fn wire(&mut self, path: &str, colour: &str) {
        self.0 += &format!("<path d='{path}' fill='none' stroke='{colour}' stroke-width='2'/>\n");
    }

    fn pin(&mut self, (x, y): (i32, i32), number: u32, colour: Option<&str>) {
        let (fill, ink) = colour.map_or(("#fff", FAINT), |colour| (colour, "#fff"));
        self.0 += &format!("<circle cx='{x}' cy='{y}' r='9' fill='{fill}'/>");
        self.text((x, y), "middle", ink, &number.to_string());
    }
}

struct Drawing<'a> {
    /// Wires are drawn over the parts, and pins and words over the wires.
    layers: [Svg; 3],
    connectors: Vec<Connector>,
    connections: &'a [Connection],
    /// The board's end of each wire, with its row on the module.
    wired: Vec<(usize, Pin)>,
}

impl Drawing<'_> {
    fn place(&self, connector: Option<u32>, position: u32) -> (i32, i32) {
        let above = self.connectors.iter().take_while(|it| it.0 != connector);
        let rows = above.map(|it| it.1 / 2 + 2).sum::<u32>() + (position - 1) / 2;
        let x = if position % 2 == 1 { ODD_X } else { EVEN_X };
        (x, TOP + PITCH * rows as i32)
    }

    /// Returns how far down it reaches.
    fn header(&mut self, (connector, length, rails): Connector) -> i32 {
        let ((_, top), (_, bottom)) = (self.place(connector, 1), self.place(connector, length));
        self.layers[0].frame((ODD_X - 14, top - 14), (56, bottom - top + 32), "#e4e4e4");
        let name = connector.map_or("Header".into(), |number| format!("P{number}"));
        self.layers[2].text((ODD_X + 14, top - 26), "middle", INK, &name);
        for position in 1..=length {
            let (x, y) = self.place(connector, position);
            let is_here =
                |(_, pin): &(_, Pin)| (pin.connector, pin.position) == (connector, position);
            let mut colour = self.wired.iter().position(is_here).map(colour);
            for (positions, (end, name, rail)) in rails.iter().zip(RAILS) {
                // A rail can also feed a pin through a part, as 5 V does the backlight.
                let is_used =
                    |it: &Connection| it.end == end || it.end.to_string().starts_with(name);
                if positions.contains(&position) && self.connections.iter().any(is_used) {
                    colour = Some(rail);
                    let (x, anchor) = if x == ODD_X {
                        (x - 20, "end")
                    } else {
                        (x + 20, "start")
                    };
                    self.layers[2].text((x, y), anchor, rail, name);
                }
            }
            self.layers[2].pin((x, y), position, colour);
        }
        bottom
    }

    /// Draws the module's pins with their left edge at `x`, and returns how far down they reach.
    fn module(&mut self, x: i32) -> i32 {
        let own = self
            .connections
            .iter()
            .filter(|it| it.name != BACKLIGHT)
            .count();
        let y_of = |row: usize| TOP + PITCH / 4 + PITCH * (row + usize::from(row >= own)) as i32;
        self.layers[0].frame((x, y_of(0) - 14), (130, PITCH * own as i32 + 4), "#e6f2e6");
        self.layers[2].text((x + 65, TOP - 26), "middle", INK, "Module");
        self.layers[2].text((x + 140, TOP - 26), "start", INK, "Goes to");
        for (row, Connection { number, name, end }) in self.connections.iter().enumerate() {
            let y = y_of(row);
            if row >= own {
                self.layers[0].frame((x, y - 12), (130, 24), "#fff6d6");
            }
            self.layers[2].text((x + 8, y), "start", INK, number);
            let name_x = if row >= own { x + 8 } else { x + 54 };
            self.layers[2].text((name_x, y), "start", INK, name);

            let mut ink = if *end == End::Open { FAINT } else { INK };
            if let Some(index) = self.wired.iter().position(|(it, _)| *it == row) {
                let pin = self.wired[index].1;
                let (from_x, from_y) = self.place(pin.connector, pin.position);
                let past = if from_x == ODD_X { " l12 12" } else { "" };
                let lane = LANES_X + LANE * index as i32;
                ink = colour(index);
                self.layers[1].wire(&format!("M{from_x} {from_y}{past} H{lane} V{y} H{x}"), ink);
            } else if let Some((_, name, rail)) = RAILS.into_iter().find(|it| it.0 == *end) {
                ink = rail;
                self.layers[1].wire(&format!("M{x} {y} h-14 m0 -6 v12"), ink);
                self.layers[2].text((x - 18, y), "end", ink, name);
            }
            self.layers[2].text((x + 140, y), "start", ink, &end.to_string());
        }
        y_of(self.connections.len() - 1)
    }

    /// Puts a level shifter across the wires that go to the module itself.
    fn shifter(&mut self, x: i32) {
        let rows = self.wired.iter().map(|(row, _)| *row);
        let rows = Vec::from_iter(rows.filter(|row| self.connections[*row].name != BACKLIGHT));
        let top = TOP + PITCH / 4 + PITCH * rows[0] as i32 - 12;
        let height = PITCH * (rows[rows.len() - 1] - rows[0] + 1) as i32;
        self.layers[2].frame((x, top), (28, height), "#ffe0e0");
        self.layers[2].wire(&format!("M{} {} V{top}", x + 14, TOP - 16), "#ebb");
        self.layers[2].text((x + 14, TOP - 26), "middle", "#c00", "Level shifter");
    }
}

fn colour(wire: usize) -> &'static str {
    WIRES[wire % WIRES.len()]
}

pub fn draw(title: &str, header: Header, connections: &[Connection]) -> String {
    let wired = Vec::from_iter(connections.iter().enumerate().filter_map(
        |(row, it)| match it.end {
            End::Board(pin) => Some((row, pin)),
            _ => None,
        },
    ));
    let (board, connectors) = match header {
        Header::Pi => ("a Raspberry Pi", PI),
        Header::BeagleBone => ("a BeagleBone Black", BEAGLEBONE),
    };
    // The first connector is always needed, because it has the power.
    let mut connectors = connectors.to_vec();
    let first = connectors[0].0;
    connectors.retain(|it| it.0 == first || wired.iter().any(|(_, pin)| pin.connector == it.0));
    let lanes_end = LANES_X + LANE * wired.len() as i32;
    let mut drawing = Drawing {
        layers: Default::default(),
        connectors: connectors.clone(),
        connections,
        wired,
    };
    let mut module_x = lanes_end + 70;
    if needs_level_shifter(connections) {
        drawing.shifter(lanes_end + 10);
        module_x += 40;
    }
    let mut bottom = drawing.module(module_x);
    for connector in connectors {
        bottom = bottom.max(drawing.header(connector));
    }
    let (width, height) = (module_x + 430, bottom + 84);
    let note =
        "Wires that cross do not join. Any header pin with the right name will do for power.";
    drawing.layers[2].text((20, height - 40), "start", FAINT, note);
    let note = "No GPIO can feed a backlight: its pin only works a MOSFET or an LED driver.";
    drawing.layers[2].text((20, height - 22), "start", FAINT, note);
    let [parts, wires, words] = drawing.layers.map(|layer| layer.0);
    format!(
        "<!-- SPDX-License-Identifier: GPL-2.0 -->\n\
         <svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='0 0 {width} {height}' font-family='DejaVu Sans, sans-serif' font-size='12'>\n\
         <rect width='{width}' height='{height}' fill='#fff'/>\n\
         <text x='20' y='34' font-size='17' fill='{INK}'>{title}, wired to {board}</text>\n\
         {parts}{wires}{words}</svg>\n"
    )
}

// SPDX-License-Identifier: GPL-2.0

//! One board with a panel of each controller, so that one boot serves them all.

use lcd_rig::{Board, Guest, Line, Module, Panel, Wiring};
use lcd_sim::{Kind, Pin};

pub const DRIVERS: &str = "st7565 ssd1805 nt7108 st7066u";

/// The line that switches the first panel's VDD. The others follow.
const FIRST_SUPPLY: Line = 44;

/// The lines that other drivers switch for the panels: chip selects, supplies and backlights.
pub const LINES_OF_OTHERS: [Line; 10] = [7, 8, 17, 44, 45, 46, 47, 48, 49, 50];

/// The panels, labelled `lcd0` to `lcd3`, each with a switched supply and a backlight.
pub fn modules() -> [Module; 4] {
    let graphic = |wiring: Wiring, reset, backlight| {
        wiring
            .with(Pin::Reset, reset)
            .with(Pin::Backlight, backlight)
    };
    let halves = Wiring::parallel(&[18, 19, 20, 21, 22, 23, 24, 25], 26)
        .with(Pin::Enable, 27)
        .with(Pin::Cs(0), 28)
        .with(Pin::Cs(1), 29);
    let text = Wiring::parallel(&[34, 35, 36, 37], 38)
        .with(Pin::Enable, 39)
        .with(Pin::Backlight, 51);
    let mut places = (0..).zip(FIRST_SUPPLY..);
    [
        (Module::rx12864a1(), graphic(Wiring::spi(8, 4), 5, 48)),
        (Module::pe12864lrf(), graphic(Wiring::spi(7, 6), 12, 49)),
        (Module::ge_g12864a(), graphic(halves, 30, 50)),
        (Module::rc1602b(), text),
    ]
    .map(|(module, wiring)| {
        let (index, vdd) = places.next().unwrap();
        module.rewired(&format!("lcd{index}"), wiring.with(Pin::Vdd, vdd))
    })
}

/// Fits the modules, with no background refresh: that would hide what a driver forgets to send.
pub fn fit(board: Board, modules: impl IntoIterator<Item = Module>) -> Board {
    modules.into_iter().fold(board, |board, module| {
        let index = module.wiring.line(Pin::Vdd).unwrap() - FIRST_SUPPLY;
        let node = format!("&lcd{index} {{ refresh-ms = <0>; }};");
        board.module(module).tree(node)
    })
}

/// Makes the guest's clock count instructions and skip idle time. On the host's clock, a busy host
/// leaves the kernel with the checkers time for little but its timer interrupts.
pub fn on_its_own_clock(board: Board) -> Board {
    board.qemu_arguments(["-icount", "shift=2,sleep=off"])
}

/// The kernel with the checkers, on two CPUs.
pub fn debug() -> Board {
    on_its_own_clock(Board::debug().cpus(2))
        .kernel_arguments("rcupdate.rcu_expedited=1")
        .kernel_arguments(super::leaks::KERNEL_ARGUMENTS)
}

/// That kernel with the four panels.
pub fn checked() -> Board {
    fit(debug(), modules())
}

/// Waits until the four panels are bound.
pub fn panels(guest: &Guest) -> [Panel<'_>; 4] {
    let panels = [0, 1, 2, 3].map(|index| guest.panel(index));
    for lcd in &panels {
        wait_for_probe(guest, lcd);
    }
    panels
}

/// Waits for the end of probe.
pub fn wait_for_probe(guest: &Guest, lcd: &Panel) {
    guest.poll(&format!("{} to be bound", lcd.device), || {
        guest.read(lcd.path("refresh_ms")).ok()?;
        // The attributes come before the card. Writing this default takes the lock that probe holds.
        guest.write(lcd.path("power/control"), "auto").unwrap();
        let events = guest.read(lcd.path("uevent")).ok()?;
        events.contains("DRIVER=").then_some(())
    });
}

/// The path of a graphic panel's fbdev device.
pub fn fbdev(guest: &Guest, lcd: &Panel) -> String {
    let is_its = |name: &String| {
        guest
            .read(lcd.path(&format!("graphics/{name}/dev")))
            .is_ok()
    };
    let name = (0..8).map(|number| format!("fb{number}")).find(is_its);
    format!("/dev/{}", name.expect("it has an fbdev device"))
}

/// Forgives what a chip that is out of step makes of the next bytes, unless it could do damage.
#[track_caller]
pub fn assert_unharmed(lcd: &Panel) {
    for violation in lcd.with(|sim| sim.take_violations()) {
        let harmful = matches!(
            violation.kind,
            Kind::Forbidden | Kind::Fuse | Kind::Overvoltage | Kind::Contention | Kind::PowerDown
        );
        assert!(!harmful, "{}: {violation}", lcd.device);
    }
}

// SPDX-License-Identifier: GPL-2.0

//! Makes a kernel module from a driver's table of modules and its probe functions.

/// Declares a kernel module that registers one driver on some buses.
///
/// `modules` is a constant `&[(&CStr, Row)]` of compatibles with their rows, from which this makes every
/// table that the kernel matches by. Each bus is `spi`, `i2c` or `platform`, and names a function like
/// [`Driver::probe`](super::Driver::probe). The fields after `buses` are those of `module!`.
#[macro_export]
macro_rules! module_driver {
    (
        driver_name: $name:expr,
        modules: $modules:path,
        row: $row:ty,
        buses: { $($bus:ident: $probe:path),+ $(,)? },
        $($module:tt)*
    ) => {
        // The kernel's own macros for such tables take only a list that is written out.
        #[export_name = $crate::module_driver!(@symbol of)]
        static OF_TABLE: ::kernel::device_id::IdArray<::kernel::of::DeviceId, $row, { $modules.len() }> = {
            let mut ids = [(::kernel::of::DeviceId::new(c""), &$modules[0].1); $modules.len()];
            let mut index = 0;
            while index < ids.len() {
                ids[index] = (::kernel::of::DeviceId::new($modules[index].0), &$modules[index].1);
                index += 1;
            }
            ::kernel::device_id::IdArray::new(ids)
        };

        struct ThisDriver;

        $(impl $crate::bus::Driver<$crate::bus::$bus::Type> for ThisDriver {
            type IdInfo = $row;
            const OF_TABLE: ::kernel::of::IdTable<$row> = &OF_TABLE;
            const BUS_TABLE: <$crate::bus::$bus::Type as $crate::bus::BusType>::IdTable =
                $crate::module_driver!(@names $bus, $modules);

            fn probe<'bound>(
                scope: &mut $crate::Scope<'bound>,
                link: <$crate::bus::$bus::Type as $crate::bus::BusType>::Link<'bound>,
                row: &'static $row,
            ) -> ::kernel::error::Result {
                $probe(scope, link, row)
            }
        })+

        #[::kernel::prelude::pin_data]
        struct Registrations {
            $(#[pin] $bus: $crate::bus::Registration<$crate::bus::$bus::Type, ThisDriver>,)+
        }

        impl ::kernel::InPlaceModule for Registrations {
            fn init(
                module: &'static ::kernel::ThisModule,
            ) -> impl ::pin_init::PinInit<Self, ::kernel::error::Error> {
                ::kernel::try_pin_init!(Self {
                    $($bus <- $crate::bus::Registration::new($name, module),)+
                })
            }
        }

        ::kernel::prelude::module! { type: Registrations, $($module)* }
    };

    (@names platform, $modules:path) => { () };
    (@names $bus:ident, $modules:path) => {{
        use $crate::bus::$bus::DeviceId;

        #[export_name = $crate::module_driver!(@symbol $bus)]
        static NAMES: ::kernel::device_id::IdArray<DeviceId, (), { $modules.len() }> = {
            let mut ids = [DeviceId::new(c""); $modules.len()];
            let mut index = 0;
            while index < ids.len() {
                ids[index] = DeviceId::new($modules[index].0);
                index += 1;
            }
            ::kernel::device_id::IdArray::new_without_index(ids)
        };
        &NAMES
    }};

    // `drivers/Kbuild.link` turns this into the name by which the kernel's modpost knows a table.
    (@symbol $bus:ident) => {
        concat!("__mod_device_table__", module_path!(), "__", stringify!($bus), "__table")
    };
}

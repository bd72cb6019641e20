//! One job alone, so that its flash can be measured.

#![no_std]
#![no_main]

device::job!(
    "snake_case",
    device::write::<device::jobs::SnakeCase>,
    "readXMLPort2Fäst",
    "read_xml_port2_fäst"
);

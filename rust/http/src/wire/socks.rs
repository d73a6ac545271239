//! Asks a SOCKS proxy for a connection (RFC 1928 and 1929, and version 4 before them).

use std::io::{self, Read, Write};
use std::net::IpAddr;

const CONNECT: u8 = 1;
const NO_LOGIN: u8 = 0;
const PASSWORD_LOGIN: u8 = 2;
const IPV4: u8 = 1;
const NAME: u8 = 3;
const IPV6: u8 = 4;
const GRANTED_IN_VERSION4: u8 = 90;

pub enum Destination<'a> {
    Address(IpAddr),
    Name(&'a str),
}

pub fn version4(
    stream: &mut (impl Read + Write),
    destination: Destination,
    port: u16,
    login: Option<(&str, &str)>,
) -> io::Result<()> {
    let (address, name) = match destination {
        Destination::Address(IpAddr::V4(address)) => (address.octets(), String::new()),
        Destination::Address(IpAddr::V6(_)) => return Err(io::Error::other("SOCKS4 cannot reach an IPv6 address")),
        Destination::Name(name) => ([0, 0, 0, 1], format!("{name}\0")),
    };
    let user = login.map_or("", |(user, _)| user);
    stream.write_all(
        &[&[4, CONNECT][..], &port.to_be_bytes(), &address, user.as_bytes(), &[0], name.as_bytes()].concat(),
    )?;
    match read::<8>(stream)? {
        [_, GRANTED_IN_VERSION4, ..] => Ok(()),
        [_, code, ..] => Err(refusal(code)),
    }
}

pub fn version5(
    stream: &mut (impl Read + Write),
    destination: Destination,
    port: u16,
    login: Option<(&str, &str)>,
) -> io::Result<()> {
    stream.write_all(if login.is_some() { &[5, 2, NO_LOGIN, PASSWORD_LOGIN] } else { &[5, 1, NO_LOGIN] })?;
    match (read(stream)?, login) {
        ([5, NO_LOGIN], _) => {}
        ([5, PASSWORD_LOGIN], Some((user, password))) => {
            stream.write_all(&[vec![1], counted(user)?, counted(password)?].concat())?;
            if !matches!(read(stream)?, [_, 0]) {
                return Err(io::Error::other("it refused the password"));
            }
        }
        _ => return Err(io::Error::other("it is no SOCKS5 proxy, or wants another login")),
    }
    let (kind, place) = match destination {
        Destination::Address(IpAddr::V4(address)) => (IPV4, address.octets().to_vec()),
        Destination::Address(IpAddr::V6(address)) => (IPV6, address.octets().to_vec()),
        Destination::Name(name) => (NAME, counted(name)?),
    };
    stream.write_all(&[&[5, CONNECT, 0, kind][..], &place, &port.to_be_bytes()].concat())?;
    let address_bytes = match read(stream)? {
        [_, 0, _, IPV4] => 4,
        [_, 0, _, IPV6] => 16,
        [_, 0, _, _] => read::<1>(stream)?[0].into(),
        [_, code, ..] => return Err(refusal(code)),
    };
    stream.read_exact(&mut vec![0; address_bytes + size_of::<u16>()])
}

fn read<const COUNT: usize>(stream: &mut impl Read) -> io::Result<[u8; COUNT]> {
    let mut bytes = [0; COUNT];
    stream.read_exact(&mut bytes).map(|()| bytes)
}

fn counted(text: &str) -> io::Result<Vec<u8>> {
    let length = u8::try_from(text.len()).map_err(|_| io::Error::other("a name is over SOCKS' limit of 255 bytes"))?;
    Ok([&[length], text.as_bytes()].concat())
}

fn refusal(code: u8) -> io::Error {
    io::Error::other(format!("it could not connect, or would not (SOCKS code {code})"))
}

//! What the bytes of a response become. Exchanges with servers are tested through the editor.
#![allow(clippy::unwrap_used)]

use std::io::BufReader;

use ferrite_http::read_response;
use proptest::prelude::*;

proptest! {
    #[test]
    fn a_body_cut_anywhere_keeps_its_start(chunks in prop::collection::vec("[a-z\r\n0-9]{1,20}", 0..5), cut: prop::sample::Index, buffer in 1..9usize) {
        let framed = chunks.iter().map(|it| format!("{:x};a=b\r\n{it}\r\n", it.len())).collect::<String>() + "0\r\n";
        let sent = &framed[..cut.index(framed.len() + 1)];
        let bytes = format!("HTTP/1.1 100 Go\r\n\r\nHTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n{sent}");
        let reply = read_response(BufReader::with_capacity(buffer, bytes.as_bytes())).unwrap();
        prop_assert_eq!(reply.fault.is_none(), sent == framed);
        prop_assert!(chunks.concat().as_bytes().starts_with(&reply.body));
        prop_assert!(reply.fault.is_some() || chunks.concat().into_bytes() == *reply.body);
    }

    #[test]
    fn any_bytes_are_a_reply_or_an_error(text in "(HTTP/1.1 |200|103|Content-Length:|Transfer-Encoding:chunked|Content-Encoding:|br|zstd|gzip|ffffffffffffffff|[\r\n 1é])*") {
        if let Ok(reply) = read_response(format!("HTTP/1.1 200 OK\n{text}").as_bytes()) {
            prop_assert_eq!(reply.head.status, 200);
        }
    }
}

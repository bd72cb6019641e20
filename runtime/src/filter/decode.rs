//! Text as people save it, as UTF-8.

use std::io::{self, Read};
use std::vec::Vec;

use encoding_rs::{Decoder, DecoderResult, UTF_8};

/// No UTF-8 has this byte.
const NEVER_UTF8: u8 = 0xff;

const BUFFER: usize = 32 << 10;

/// The encoding of text that has no byte-order mark.
#[derive(Clone, Copy, Debug)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl core::str::FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let encoding = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        encoding.map(Self).ok_or("no such encoding; names are those of the web, such as windows-1252, koi8-r or shift_jis")
    }
}

/// A reader that gives UTF-8, without the byte-order mark.
///
/// A fault in the input comes out as bytes that are not UTF-8, so the caller finds it in its line.
pub(super) struct Decoded<R> {
    reader: R,
    encoding: &'static encoding_rs::Encoding,
    stage: Stage,
    /// What has been read and not decoded, and what has been decoded and not handed out.
    raw: Vec<u8>,
    text: io::Cursor<Vec<u8>>,
}

enum Stage {
    SeekingMark,
    Copying,
    Decoding(Decoder),
    Done,
}

impl<R: Read> Decoded<R> {
    /// A byte-order mark overrides `encoding`, whose default is UTF-8.
    pub(super) fn new(reader: R, encoding: Option<Encoding>) -> Self {
        let encoding = encoding.map_or(UTF_8, |encoding| encoding.0);
        Self {
            reader,
            encoding,
            stage: Stage::SeekingMark,
            raw: Vec::new(),
            text: io::Cursor::default(),
        }
    }

    /// The encoding in force, which a byte-order mark may have set.
    pub(super) fn encoding_name(&self) -> &'static str {
        self.encoding.name()
    }

    /// Adds one read to `raw`, and returns whether the input has ended.
    fn read_raw(&mut self) -> io::Result<bool> {
        let mut buffer = [0; BUFFER];
        let count = self.reader.read(&mut buffer)?;
        self.raw.extend_from_slice(&buffer[..count]);
        Ok(count == 0)
    }

    /// Reads no more than it takes to tell, since a live pipe may have no more for now.
    fn seek_mark(&mut self) -> io::Result<()> {
        const UTF_32: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];
        let marks = [UTF_32[0], UTF_32[1], b"\xef\xbb\xbf", b"\xfe\xff"];
        let mut has_ended = false;
        while !has_ended
            && marks.iter().any(|mark| mark.len() > self.raw.len() && mark.starts_with(&self.raw))
        {
            has_ended = self.read_raw()?;
        }
        if UTF_32.iter().any(|mark| self.raw.starts_with(mark)) {
            return Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "it is UTF-32; save it as UTF-8 or UTF-16",
            ));
        }
        if let Some((encoding, length)) = encoding_rs::Encoding::for_bom(&self.raw) {
            self.encoding = encoding;
            self.raw.drain(..length);
        }
        if self.encoding == UTF_8 {
            self.text = io::Cursor::new(core::mem::take(&mut self.raw));
            self.stage = if has_ended { Stage::Done } else { Stage::Copying };
        } else {
            self.stage = Stage::Decoding(self.encoding.new_decoder_without_bom_handling());
        }
        Ok(())
    }

    fn decode(&mut self) -> io::Result<()> {
        let has_ended = self.raw.is_empty() && self.read_raw()?;
        let Stage::Decoding(decoder) = &mut self.stage else { return Ok(()) };
        self.text.set_position(0);
        let text = self.text.get_mut();
        text.resize(BUFFER, 0);
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(&self.raw, text, has_ended);
        self.raw.drain(..read);
        text.truncate(written);
        let is_faulty = matches!(result, DecoderResult::Malformed(..));
        text.extend(is_faulty.then_some(NEVER_UTF8));
        if is_faulty || has_ended {
            self.stage = Stage::Done;
        }
        Ok(())
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.text.read(buffer)?;
            match self.stage {
                _ if count > 0 || buffer.is_empty() => return Ok(count),
                Stage::SeekingMark => self.seek_mark()?,
                Stage::Copying => return self.reader.read(buffer),
                Stage::Decoding(_) => self.decode()?,
                Stage::Done => return Ok(0),
            }
        }
    }
}

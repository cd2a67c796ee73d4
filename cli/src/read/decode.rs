//! From a file's bytes to text: gzip, byte-order marks and code pages.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::GzDecoder;

use crate::failure::{Failure, Result, refused, require};

/// The bytes read at a time, and those that decide between UTF-8 and Windows-1252.
const CHUNK: usize = 64 << 10;

/// The first bytes of files that people may give by mistake.
const NOT_READ: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive or a spreadsheet; save it as CSV, or unpack it"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
    (b"\xfd7zX", "compressed with xz; unpack it"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it"),
    (b"\x04\x22\x4d\x18", "compressed with lz4; unpack it"),
    (b"\x1f\x9d", "compressed with compress; unpack it"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it"),
    (b"\x89HDF", "HDF5; write its contents as text"),
    (b"\x89KAS", "a tskit tree sequence; write its trees as Newick"),
    (b"\x93NUM", "a binary NumPy file; write it with numpy.savetxt"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

/// The signature has the block size, from 1 to 9. Since it is text, the magic number of the first
/// block, or of the end of an empty stream, is checked too.
fn is_bzip2(bytes: &[u8]) -> bool {
    matches!(bytes, [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
        if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90"))
}

/// The members of a gzip file, one after another. As in gzip itself, zero bytes may follow a member,
/// since tapes and some archivers pad a file to whole blocks.
struct Gzip<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            match member.read(buffer)? {
                0 if !buffer.is_empty() => {}
                bytes => return Ok(bytes),
            }
            let packed = member.get_mut();
            match packed.fill_buf()? {
                [] => self.0 = None,
                [0x1f, ..] => {
                    self.0 = self.0.take().map(|member| GzDecoder::new(member.into_inner()))
                }
                padded @ [0, ..] => {
                    let zeros = padded.iter().take_while(|&&byte| byte == 0).count();
                    packed.consume(zeros);
                }
                _ => return Err(io::Error::other("other data follows the gzip data")),
            }
        }
        Ok(0)
    }
}

pub(super) struct Decoder<'a> {
    source: Box<dyn Read + 'a>,
    /// Read, and not yet decoded.
    bytes: Vec<u8>,
    /// `None` while all has been ASCII.
    decoder: Option<encoding_rs::Decoder>,
    has_ended: bool,
    /// Held back until the text before it has been used.
    error: Option<Failure>,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(
        source: Box<dyn Read + 'a>,
        encoding: Option<&'static Encoding>,
    ) -> Result<Self> {
        let mut this =
            Decoder { source, bytes: Vec::new(), decoder: None, has_ended: false, error: None };
        this.read_start()?;
        if this.bytes.starts_with(b"\x1f\x8b") {
            let packed = Cursor::new(std::mem::take(&mut this.bytes)).chain(this.source);
            let first = GzDecoder::new(BufReader::with_capacity(CHUNK, packed));
            (this.source, this.has_ended) = (Box::new(Gzip(Some(first))), false);
            this.read_start()?;
        }
        if let Some((_, what)) = NOT_READ.iter().find(|(start, _)| this.bytes.starts_with(start)) {
            return Err(refused!("the file is {what}"));
        }
        require!(!is_bzip2(&this.bytes), "the file is compressed with bzip2; unpack it");
        let unmarked = match this.bytes[..] {
            // A quoted name may hold zero bytes.
            [b'"' | b'\'', ..] => None,
            [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
            [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
            _ => None,
        };
        let marked = Encoding::for_bom(&this.bytes).map(|(encoding, _)| encoding);
        this.decoder = marked.or(encoding).or(unmarked).map(Encoding::new_decoder);
        Ok(this)
    }

    /// Reads enough to tell the kind of file, but does not wait beyond a line.
    fn read_start(&mut self) -> Result<()> {
        let needed = |bytes: &[u8]| if bytes.starts_with(b"BZh") { 10 } else { 4 };
        while self.bytes.len() < needed(&self.bytes)
            && !self.bytes.contains(&b'\n')
            && !self.has_ended
        {
            self.read()?;
        }
        Ok(())
    }

    fn read(&mut self) -> Result<()> {
        let held = self.bytes.len();
        self.bytes.resize(held + CHUNK, 0);
        let read = loop {
            match self.source.read(&mut self.bytes[held..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result,
            }
        };
        self.bytes.truncate(held + *read.as_ref().unwrap_or(&0));
        self.has_ended = read.map_err(unreadable)? == 0;
        Ok(())
    }

    /// Appends some text, perhaps none, and returns whether the file goes on.
    pub(super) fn decode(&mut self, text: &mut String) -> Result<bool> {
        if let Some(error) = &self.error {
            return Err(error.clone());
        }
        if self.bytes.is_empty() {
            if self.has_ended {
                return Ok(false);
            }
            self.read()?;
        }
        let Some(decoder) = &mut self.decoder else {
            let ascii = Encoding::ascii_valid_up_to(&self.bytes);
            reserve(text, ascii)?;
            text.push_str(str::from_utf8(&self.bytes[..ascii]).expect("ASCII is UTF-8"));
            self.bytes.drain(..ascii);
            if ascii == 0 && !self.bytes.is_empty() {
                self.choose_encoding()?;
            }
            return Ok(true);
        };
        // Into a piece of its own, since the decoder touches all of a string's spare room.
        let capacity = decoder.max_utf8_buffer_length_without_replacement(self.bytes.len());
        let mut piece = String::with_capacity(capacity.expect("a chunk is small"));
        let (result, _) =
            decoder.decode_to_string_without_replacement(&self.bytes, &mut piece, self.has_ended);
        self.bytes.clear();
        reserve(text, piece.len())?;
        text.push_str(&piece);
        if let DecoderResult::Malformed(..) = result {
            self.error = Some(refused!(
                "the file reads as {}, but a character here does not; correct it, or name the \
                 file's encoding with --encoding, as in --encoding windows-1252",
                decoder.encoding().name()
            ));
        }
        Ok(true)
    }

    /// Text in a code page is almost never valid UTF-8, so what mostly is valid is damaged UTF-8.
    fn choose_encoding(&mut self) -> Result<()> {
        while self.bytes.len() < CHUNK && !self.has_ended {
            self.read()?;
        }
        let (mut valid, mut invalid) = (0, 0);
        for chunk in self.bytes.utf8_chunks() {
            valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
            invalid += usize::from(!chunk.invalid().is_empty());
        }
        let encoding = if valid >= invalid { UTF_8 } else { WINDOWS_1252 };
        self.decoder = Some(encoding.new_decoder_without_bom_handling());
        Ok(())
    }
}

/// Grows by a quarter, so that the longest text does not take twice its size.
fn reserve(text: &mut String, more: usize) -> Result<()> {
    if text.capacity() - text.len() < more {
        text.try_reserve_exact(more + text.len() / 4)?;
    }
    Ok(())
}

fn unreadable(error: io::Error) -> Failure {
    match error.kind() {
        ErrorKind::UnexpectedEof => refused!("the gzip data is cut short"),
        _ => refused!("cannot read: {error}"),
    }
}

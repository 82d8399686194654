//! Messages on a pipe: a length, then that many bytes.

use std::io::{self, BufReader, BufWriter, Read, Write};

use postcard::ser_flavors::Flavor;
use serde::{Serialize, de::DeserializeOwned};

const LENGTH_BYTES: usize = size_of::<u32>();
/// A longer message is not held whole: it is measured, and then written as it is made.
const MOST_HELD_BYTES: usize = 4 << 20;

/// A frame that refuses to grow past [`MOST_HELD_BYTES`].
struct ShortFrame(Vec<u8>);

impl Flavor for ShortFrame {
    type Output = Vec<u8>;

    #[inline]
    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        let fits = self.0.len() + bytes.len() <= MOST_HELD_BYTES;
        fits.then(|| self.0.extend_from_slice(bytes)).ok_or(postcard::Error::SerializeBufferFull)
    }

    #[inline]
    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.0.push(byte);
        Ok(())
    }

    fn finalize(self) -> postcard::Result<Vec<u8>> {
        Ok(self.0)
    }
}

fn header(length: usize) -> io::Result<[u8; LENGTH_BYTES]> {
    Ok(u32::try_from(length).map_err(io::Error::other)?.to_le_bytes())
}

pub fn send(pipe: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    if let Ok(mut frame) = postcard::serialize_with_flavor(message, ShortFrame(vec![0; LENGTH_BYTES])) {
        let header = header(frame.len() - LENGTH_BYTES)?;
        frame[..LENGTH_BYTES].copy_from_slice(&header);
        return pipe.write_all(&frame).and_then(|()| pipe.flush());
    }
    let length = postcard::serialize_with_flavor(message, postcard::ser_flavors::Size::default());
    let mut buffered = BufWriter::with_capacity(1 << 16, pipe);
    buffered.write_all(&header(length.map_err(io::Error::other)?)?)?;
    postcard::to_io(message, buffered).map_err(io::Error::other)?.flush()
}

pub fn receive<T: DeserializeOwned>(pipe: &mut impl Read) -> io::Result<T> {
    let mut header = [0; LENGTH_BYTES];
    pipe.read_exact(&mut header)?;
    let mut frame = vec![0; u32::from_le_bytes(header) as usize];
    if frame.len() > MOST_HELD_BYTES {
        // Each string in turn takes the start of the frame, and the rest of it is never given real memory.
        let buffered = BufReader::with_capacity(1 << 16, pipe.take(frame.len() as u64));
        let (message, (mut rest, _)) = postcard::from_io((buffered, &mut frame)).map_err(io::Error::other)?;
        return io::copy(&mut rest, &mut io::sink()).map(|_| message);
    }
    pipe.read_exact(&mut frame)?;
    postcard::from_bytes(&frame).map_err(io::Error::other)
}

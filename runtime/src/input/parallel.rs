//! Reads a batch on several threads, with exactly the results of reading it on one.
//!
//! The text in memory is cut where messages seem to start, and each piece is read as if its
//! wrapper stood as it does at the first. A piece counts only if the one before it ended at its
//! start, with that very wrapper. Whatever does not count is read again, in order.

use std::{io, ops::ControlFlow, thread};

use super::{
    Reader, Reading,
    reader::{Bookmark, State},
    source::Source,
    wrapper::Scan,
};
use crate::xml;

/// Bytes for one thread in one round, and for all of them.
const PIECE: usize = 2 << 20;
const ROUND: usize = 8 << 20;
/// Less than this for each thread does not pay for starting it.
const SMALLEST_PIECE: usize = 32 << 10;
/// Messages that are read in order are handed over after this many bytes.
const STRETCH: u64 = 256 << 10;

impl Reader<'_> {
    /// Reads all messages on up to `threads` threads.
    ///
    /// `each` folds a run of neighbouring messages into a `T`, on any thread. It may also be given
    /// messages whose `T` is then dropped, so it should have no other effect. `deliver` gets each
    /// `T` on this thread, in the order of the input, and can stop the reading.
    pub fn in_parallel<T: Default + Send, B>(
        mut self,
        threads: usize,
        each: impl Fn(&mut T, Reading<'_>) + Sync,
        mut deliver: impl FnMut(T) -> ControlFlow<B>,
    ) -> io::Result<ControlFlow<B>> {
        let piece = PIECE.min(ROUND / threads.max(1)).max(SMALLEST_PIECE);
        let mut done = Vec::new();
        // A small input ends within the first stretch, and starts no thread.
        let mut in_order_until = Some(SMALLEST_PIECE as u64);
        loop {
            let mut read = Ok(());
            if let Some(until) = in_order_until.take() {
                let mut run = T::default();
                read = self.read_until(until.min(self.offset() + STRETCH), &mut run, &each);
                in_order_until = (self.offset() < until).then_some(until);
                done.push(run);
            }
            let has_ended = self.state == State::Ended;
            let cuts = match in_order_until {
                None if threads > 1 && self.state == State::Scanning && self.pending.is_none() => {
                    self.source.discard(std::mem::take(&mut self.position));
                    self.source.fill_if_possible(threads * piece + SMALLEST_PIECE);
                    self.cuts(threads, piece)
                }
                _ => Vec::new(),
            };
            let mut hand_over = || done.drain(..).try_for_each(&mut deliver);
            if cuts.len() < 2 {
                match hand_over() {
                    ControlFlow::Continue(()) if !has_ended && read.is_ok() => {}
                    ended => return read.map(|()| ended),
                }
                in_order_until = in_order_until.or(Some(self.offset() + STRETCH));
                continue;
            }
            let end = self.source.discarded + cuts[cuts.len() - 1] as u64;
            let (pieces, flow) = self.round(&cuts, &each, hand_over);
            if flow.is_break() {
                return Ok(flow);
            }
            let start = self.bookmark();
            for (index, piece) in pieces.into_iter().enumerate() {
                let is_next = self.position == cuts[index]
                    && self.bookmark() == start.moved_to(self.offset());
                let Some((run, bookmark)) = piece.filter(|_| is_next) else { break };
                done.push(run);
                self.go_to(bookmark);
            }
            // Reading on in order takes the reader to the start of a message, as cutting needs.
            in_order_until = Some(end);
        }
    }

    fn offset(&self) -> u64 {
        self.source.discarded + self.position as u64
    }

    /// Reads up to the first message that starts at `offset` or later, or to a broken one.
    fn read_until<T>(
        &mut self,
        offset: u64,
        run: &mut T,
        each: &impl Fn(&mut T, Reading<'_>),
    ) -> io::Result<()> {
        self.pause_at = offset;
        while let Some(reading) = self.next_message() {
            each(run, reading?);
            // Finding the next message may take long, and the finding should not wait for that.
            if self.state != State::Scanning {
                break;
            }
        }
        Ok(())
    }

    /// Where the pieces start, and where the last one ends.
    fn cuts(&mut self, threads: usize, piece: usize) -> Vec<usize> {
        // The last message before the end of the text may not be whole.
        let usable = self.source.text.len().saturating_sub(SMALLEST_PIECE).min(threads * piece);
        let pieces = threads.min(usable / SMALLEST_PIECE);
        let mut cuts = vec![0];
        for nth in 1..=pieces {
            let from = (usable / pieces * nth).max(cuts[nth - 1] + 1);
            let Some(cut) = self.message_start(from, from + piece) else { break };
            cuts.push(cut);
        }
        cuts
    }

    fn message_start(&mut self, from: usize, limit: usize) -> Option<usize> {
        self.with_scan(0, |wrapper, scan, _| {
            let scan = Scan { text: &scan.text[..scan.text.floor_char_boundary(limit)], ..*scan };
            let next = |from: usize| wrapper.clone().resume(&scan, from.min(scan.text.len())).ok();
            let first = next(from)?;
            // A `Document` may follow a header, and then only what comes after it is sure to be a start.
            if xml::local_name(xml::name_at(scan.text, first)) == "AppHdr" {
                Some(first)
            } else {
                next(first + 1)
            }
        })
    }

    /// Reads the pieces, while this thread does `meanwhile` and reads the next round's text. A
    /// piece gives nothing if it needed text that is not in memory.
    fn round<T: Default + Send, R>(
        &mut self,
        cuts: &[usize],
        each: &(impl Fn(&mut T, Reading<'_>) + Sync),
        meanwhile: impl FnOnce() -> R,
    ) -> (Vec<Option<(T, Bookmark)>>, R) {
        let (start, catalog, limits, is_fast) =
            (self.bookmark(), self.catalog, self.limits, self.is_fast);
        let last = cuts[cuts.len() - 1];
        self.source.share(last, |window, read_ahead| {
            let read = |piece: &[usize]| {
                let [from, to] = [piece[0], piece[1]].map(|cut| window.discarded + cut as u64);
                let (mut reader, mut run) =
                    (Reader::of(catalog, Source::of_window(window)), T::default());
                (reader.limits, reader.is_fast) = (limits, is_fast);
                reader.go_to(start.moved_to(from));
                reader.read_until(to, &mut run, each).ok().map(|()| (run, reader.bookmark()))
            };
            thread::scope(|scope| {
                let spawn = |piece| thread::Builder::new().spawn_scoped(scope, move || read(piece));
                let threads: Vec<_> = cuts.windows(2).map(spawn).collect();
                let result = meanwhile();
                read_ahead();
                let join = |thread: thread::ScopedJoinHandle<'_, _>| {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                };
                (threads.into_iter().map(|thread| thread.ok().and_then(join)).collect(), result)
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use std::{convert::Infallible, io::Read};

    use super::*;
    use crate::{Report, Validator};

    fn validator() -> Validator {
        let tables = "isotailor-tables 1
message Document Document namespace=urn:iso:std:iso:20022:tech:xsd:demo.001.001.01
sequence Document
  Note 1..1 Text
value Text string max_length=3000";
        Validator::new(tables.parse().unwrap()).unwrap()
    }

    /// `oddness` in 1,000 messages are faulty, broken, or wrapped unlike the others.
    fn batch(count: usize, oddness: u32, seed: u64) -> String {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut message = |_| {
            let start = "<Document xmlns=\"urn:iso:std:iso:20022:tech:xsd:demo.001.001.01\">";
            let plain =
                format!("{start}\r\n<Note>{}</Note></Document>", "é.".repeat(random.usize(..1510)));
            let odd = match random.u8(..6) {
                _ if random.u32(..1000) >= oddness => plain,
                0 => plain[..plain.floor_char_boundary(random.usize(..plain.len()))].into(),
                1 => format!("<Other>{plain}</Other>"),
                2 => format!("<!--{}-->{plain}", plain.repeat(30)),
                3 => format!("<AppHdr><Id/></AppHdr>{plain}"),
                4 => format!("</Body><Body xmlns:p='{}'>{plain}", random.u8(..)),
                _ => plain.replace("Note", "Nope"),
            };
            format!("<Item>{odd}</Item>\n")
        };
        format!("<Body>{}</Body>", (0..count).map(&mut message).collect::<String>())
    }

    /// Also counts the messages that other threads read.
    fn reports(reader: Reader<'_>, threads: usize) -> (Vec<Report>, usize, io::Result<()>) {
        let (main, mut all) = (thread::current().id(), Vec::new());
        let keep = |run: &mut Vec<_>, reading: Reading<'_>| {
            run.push((reading.into_report(), thread::current().id()))
        };
        let end = reader.in_parallel(threads, keep, |run| {
            all.extend(run);
            ControlFlow::<Infallible>::Continue(())
        });
        let elsewhere = all.iter().filter(|(_, thread)| *thread != main).count();
        (all.into_iter().map(|(report, _)| report).collect(), elsewhere, end.map(drop))
    }

    #[test]
    fn any_number_of_threads_gives_the_reports_of_one_reader() {
        let validator = validator();
        for (count, oddness, threads) in
            [(3, 0, 2), (2500, 0, 2), (300, 5, 3), (300, 100, 5), (300, 900, 64)]
        {
            let text = batch(count, oddness, threads as u64);
            let (mut reader, mut expected) =
                (Reader::from_bytes(&validator, text.as_bytes()), Vec::new());
            while let Some(reading) = reader.next_message() {
                expected.push(reading.unwrap().into_report());
            }
            for reader in [
                Reader::from_bytes(&validator, text.as_bytes()),
                Reader::new(&validator, text.as_bytes()),
            ] {
                let (reports, elsewhere, end) = reports(reader, threads);
                assert!(end.is_ok() && reports == expected, "{count} messages, {oddness} odd");
                assert!(count < 1000 || elsewhere > count * 9 / 10, "{elsewhere} on other threads");
            }
        }
    }

    #[test]
    fn an_error_of_the_input_comes_after_the_messages_before_it() {
        struct Failing;

        impl Read for Failing {
            fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
                Err(io::Error::other("the disk failed"))
            }
        }

        let (validator, text) = (validator(), batch(200, 0, 1));
        let (reports, _, end) = reports(Reader::new(&validator, text.as_bytes().chain(Failing)), 2);
        assert_eq!((reports.len(), end.unwrap_err().to_string()), (200, "the disk failed".into()));
    }
}

//! The FIN blocks around a text block: who sent the message to whom, and its type.

/// The content of the last block that starts with `start`, such as `{2:`. An acknowledgement may
/// come first, with a block 1 of its own.
pub(crate) fn find<'a>(blocks: &'a str, start: &str) -> Option<&'a str> {
    let from = blocks.rfind(start)?;
    let length = length(&blocks[from..]).ok()?;
    Some(&blocks[from + start.len()..from + length - 1])
}

/// The length of the block that `text` starts with. One that is not closed ends with `text`, or
/// where a message or a text block starts.
pub(crate) fn length(text: &str) -> Result<usize, usize> {
    let mut depth = 0;
    for (at, brace) in text.match_indices(['{', '}']) {
        if at > 0 && ["{1:", "{4:"].iter().any(|start| text[at..].starts_with(start)) {
            return Err(at);
        }
        depth += if brace == "{" { 1 } else { -1 };
        if depth == 0 {
            return Ok(at + 1);
        }
    }
    Err(text.len())
}

/// `MT565`, from block 2.
pub(crate) fn message_type(lead: &str) -> Option<String> {
    let number = find(lead, "{2:")?.get(1..4)?;
    number.bytes().all(|byte| byte.is_ascii_digit()).then(|| format!("MT{number}"))
}

/// The BICs of sender and receiver. Block 1 has the sender of an input message, and the receiver
/// of an output message.
pub(crate) fn route(lead: &str) -> (Option<String>, Option<String>) {
    let own = find(lead, "{1:").and_then(|basic| bic(basic, 3));
    match find(lead, "{2:") {
        Some(application) if application.starts_with('O') => (bic(application, 14), own),
        application => (own, application.and_then(|application| bic(application, 4))),
    }
}

/// An address is a BIC with a terminal's letter before its branch.
fn bic(block: &str, from: usize) -> Option<String> {
    let address = block.get(from..from + 12).filter(|address| is_alphanumeric(address))?;
    Some([&address[..8], &address[9..]].concat())
}

fn is_alphanumeric(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
}

/// Blocks 1 and 2 of an input message, unless one of the two is no BIC.
pub(crate) fn addressed(message_type: &str, sender: &str, receiver: &str) -> Option<String> {
    let address = |bic: &str, terminal| {
        let (party, branch) = bic.split_at_checked(8).filter(|_| is_alphanumeric(bic))?;
        let branch = Some(branch).filter(|it| it.len() == 3).or(branch.is_empty().then_some("XXX"));
        Some(format!("{party}{terminal}{}", branch?))
    };
    let (sender, receiver) = (address(sender, 'A')?, address(receiver, 'X')?);
    let number = message_type.trim_start_matches("MT");
    Some(format!("{{1:F01{sender}0000000000}}{{2:I{number}{receiver}N}}"))
}

/// What is wrong with blocks 1 and 2, where they are present.
pub(crate) fn flaw(lead: &str) -> Option<&'static str> {
    let is_flawed = |start, is_right: fn(&str) -> bool| {
        lead.contains(start)
            && !find(lead, start).is_some_and(|it| is_alphanumeric(it) && is_right(it))
    };
    let is_application = |block: &str| {
        matches!((block.bytes().next(), block.len()), (Some(b'I'), 16..=21) | (Some(b'O'), 46 | 47))
    };
    if is_flawed("{1:", |block| block.len() == 25) {
        return Some("block 1 should be F01, a 12-character address and 10 digits");
    }
    is_flawed("{2:", is_application)
        .then_some("block 2 has the form of neither an input nor an output message")
}

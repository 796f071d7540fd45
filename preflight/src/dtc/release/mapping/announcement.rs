//! CANO and CANO-E, which share a schema but not a guideline.

use std::collections::BTreeMap;

use isotailor_runtime::{Lenient, typed::Content};
use jiff::civil::Time;

use super::{
    event_name,
    generated::{AnyMessage, cano, cano_e},
};
use crate::dtc::{
    calendar::{self, Period},
    model::{
        Announcement, EventName, EventOption, Group, Measure, Message, Quantity, Services, Terms,
        padded,
    },
    release::{
        Release, Warn,
        values::{self, all, first, owned},
    },
};

/// What ISO's part of either message says.
macro_rules! announcement {
    ($message:expr, $read:expr) => {{
        let general = &$message.corporate_action_general_information;
        let security = &general.underlying_security.financial_instrument_identification;
        let mut options = BTreeMap::new();
        for option in &$message.corporate_action_option_details {
            let period = option.period_details.as_ref().map(|it| &it.action_period);
            let deadline = option.date_details.as_ref().map(|it| &it.response_deadline);
            let payouts =
                option.cash_movement_details.iter().flat_map(|it| &it.rate_and_amount_details);
            let tax_rates = payouts.clone().flat_map(|it| &it.withholding_tax_rate);
            let terms = EventOption {
                option_type: owned(&option.option_type)?,
                is_default: first(&option.default_processing_or_standing_instruction)
                    == Some("true"),
                is_deleted: option.option_availability_status.is_some(),
                period: Period {
                    start: period
                        .and_then(|it| calendar::NEW_YORK.moment(first(it)?, Time::midnight())),
                    deadline: deadline.and_then(|it| {
                        calendar::NEW_YORK.moment(first(it)?, calendar::USUAL_DEADLINE)
                    }),
                },
                currencies: currencies(&option.currency_option, payouts.flat_map(all)),
                tax_rates: tax_rates.filter_map(percentage).collect(),
                services: None,
            };
            options.insert(owned(&option.option_number)?, terms);
        }
        let is_page = match all(&$message.pagination)[..] {
            [number, is_last] => is_last != "true" || number.trim_start_matches('0') != "1",
            _ => false,
        };
        let is_reminder =
            first(&$message.notification_general_information.notification_type) == Some("RMDR");
        Announcement {
            release: Release::of($read.report.message()?)?,
            terms: Terms {
                name: EventName {
                    cusip: cusip(&security.other_identification),
                    ..event_name!(general)
                },
                participation: owned(&general.mandatory_voluntary_event_type)?,
                group: first(&general.event_processing_type).map(group),
                takes_messages: None,
                measure: None,
                country: None,
                options,
            },
            has_all_options: !is_page && !is_reminder && !lost_an_option($read),
            is_entitlement: false,
            balances: Vec::new(),
        }
    }};
}

pub(super) fn general(message: &cano::Message, read: &Lenient<AnyMessage>) -> Option<Message> {
    let mut announcement = announcement!(message, read);
    let terms = &mut announcement.terms;
    let envelopes = message.supplementary_data.iter().map(|data| &data.envelope);
    let extensions: Vec<_> = envelopes.filter_map(|it| it.as_dtcc_cano_csd_data_sd1()).collect();
    for extension in &extensions {
        if let Some(general) = &extension.corporate_action_general_information {
            terms.takes_messages = general.instruction_messaging_eligibility_flag;
            // The one group that ISO has no code for is redemptions.
            terms.group = first(&general.event_group).map(group).or(terms.group);
        }
        if let Some(security) = &extension.underlying_security {
            let measure =
                |class| if class == "CRPE" { Measure::Units } else { Measure::FaceAmount };
            terms.measure = first(&security.dtc_asset_class).map(measure);
        }
        if let Some(details) = &extension.corporate_action_details {
            terms.country = owned(&details.eds_messaging_country_code);
        }
    }
    // Blocks name their options by position, which a lost option would shift.
    if !extensions.is_empty() && !lost_an_option(read) {
        let options = &message.corporate_action_option_details;
        let mut services = vec![Services::default(); options.len()];
        for (nth, block) in extensions.iter().flat_map(|it| &it.option_details).enumerate() {
            let index = first(&block.place_and_name).and_then(option_index).unwrap_or(nth);
            let Some((option, services)) = options.get(index).zip(services.get_mut(index)) else {
                continue;
            };
            let feature = first(&block.extended_option_features).unwrap_or_default();
            services.foreign_currency |= feature.starts_with("FCP");
            services.foreign_tax |= feature.ends_with(['U', 'F', 'X']);
            services.tax_exempt |= feature.ends_with('X');
            services.beneficial_owners |= block.optional_dividend_supplementary_data_required_flag
                == Some(true)
                && all(&option.certification_breakdown_type).contains(&"PABD");
        }
        for (option, services) in options.iter().zip(services) {
            terms.options.get_mut(first(&option.option_number)?)?.services = Some(services);
        }
    }
    Some(Message::Announcement(Box::new(announcement)))
}

pub(super) fn entitlement(
    message: &cano_e::Message,
    read: &Lenient<AnyMessage>,
    warn: Warn<'_>,
) -> Option<Message> {
    let mut announcement = announcement!(message, read);
    announcement.is_entitlement = true;
    announcement.has_all_options &= !announcement.terms.options.is_empty();
    for account in
        message.account_details.as_accounts_list_and_balance_details().into_iter().flatten()
    {
        match first(&account.safekeeping_account).zip(eligible(account)) {
            Some((number, balance)) => announcement.balances.push((padded(number), balance)),
            None => warn(None, "a balance is left out, for want of SfkpgAcct or of Bal/TtlElgblBal in units or face amount".into()),
        }
    }
    Some(Message::Announcement(Box::new(announcement)))
}

fn eligible(account: &cano_e::account_details::AccountsListAndBalanceDetails) -> Option<Quantity> {
    let total = account.balance.as_ref()?.total_eligible_balance.as_ref()?;
    let choice = total.balance.as_ref()?.as_quantity_choice()?;
    if let Some(face) = choice.as_original_and_current_face_amount() {
        return values::quantity(&face.short_long_position, None::<&()>, Some(&face.face_amount));
    }
    let signed = choice.as_signed_quantity()?;
    values::quantity(
        &signed.short_long_position,
        signed.quantity.as_unit(),
        signed.quantity.as_face_amount(),
    )
}

/// Whether an option was so faulty that the lenient read set it aside.
fn lost_an_option(read: &Lenient<AnyMessage>) -> bool {
    let mut tags = read.kept.iter().filter_map(|kept| kept.path().rsplit('/').next());
    tags.any(|tag| tag.starts_with("CorpActnOptnDtls"))
}

/// From 0, for a place such as `/Document/CorpActnNtfctn/CorpActnOptnDtls[2]`.
fn option_index(place: &str) -> Option<usize> {
    let (_, rest) = place.split_once("CorpActnOptnDtls[")?;
    rest.split_once(']')?.0.trim().parse::<usize>().ok()?.checked_sub(1)
}

fn group(code: &str) -> Group {
    match code {
        "DISN" => Group::Distribution,
        "REOR" => Group::Reorganisation,
        _ => Group::Other,
    }
}

/// A guideline that fixes an id's type as CUSIP leaves the id alone in its Rust type.
fn cusip<T: Content>(ids: &[T]) -> Option<String> {
    let cusip =
        ids.iter().map(all).find(|values| values.len() == 1 || values.last() == Some(&"CUSP"));
    cusip?.first().map(|id| (*id).into())
}

/// The option's currency, or else those of its payout rates. Every other code there has four letters.
fn currencies<'a>(option: &impl Content, payouts: impl Iterator<Item = &'a str>) -> Vec<String> {
    let is_currency = |it: &&str| it.len() == 3 && it.bytes().all(|byte| byte.is_ascii_uppercase());
    let mut currencies: Vec<String> = match owned(option) {
        Some(currency) => vec![currency],
        None => payouts.filter(is_currency).map(Into::into).collect(),
    };
    currencies.sort_unstable();
    currencies.dedup();
    currencies
}

/// A tax rate, alone or after its type. An amount, which has a currency, is none.
fn percentage(rate: &impl Content) -> Option<crate::Decimal> {
    let values = all(rate);
    let is_amount = values.len() == 2
        && values.iter().any(|it| it.len() == 3 && it.parse::<crate::Decimal>().is_err());
    values.last().filter(|_| !is_amount)?.parse().ok()
}

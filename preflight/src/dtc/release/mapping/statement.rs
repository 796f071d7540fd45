//! Writes a CAST.

use isotailor_runtime::DateTime;

use super::{
    addressed,
    generated::cast::{
        self,
        account_and_statement_details::{
            CorporateActionEventAndBalance,
            corporate_action_event_and_balance::{
                Balance, GeneralInformation, UnderlyingSecurity,
                balance::{
                    TotalEligibleBalance, TotalInstructedBalanceDetails, UninstructedBalance,
                    total_eligible_balance::{QuantityChoice, quantity_choice},
                    total_instructed_balance_details::{OptionDetails, option_details},
                    uninstructed_balance,
                },
                general_information, underlying_security,
            },
        },
        statement_general_details::{
            Frequency, ReportingType, StatementDateTime, StatementType, UpdateType,
        },
    },
    measured,
};
use crate::{
    Decimal,
    dtc::{
        calendar,
        model::{EventOption, Measure},
        release::{Written, values::signed},
        statement::Statement,
    },
};

pub(in crate::dtc::release) fn write(statement: &Statement<'_>) -> Written {
    let time = calendar::NEW_YORK.local(statement.time);
    let id = format!("{}{:08}", time.strftime("%Y%m%d"), statement.number);
    let participation = &statement.event.terms.participation;
    let general = cast::StatementGeneralDetails::new(
        StatementType::new("ALLL")?,
        ReportingType::new("SAME")?,
        id.parse()?,
        StatementDateTime::DateTime(DateTime::try_from(&time)?),
        Frequency::Code("DAIL".parse()?),
        UpdateType::Code("COMP".parse()?),
        true,
    );
    let name = &statement.event.terms.name;
    let mut event = GeneralInformation::new(
        name.id.as_deref().unwrap_or_default().parse()?,
        general_information::EventType::Code(code(name.event_type.as_deref(), "OTHR")?),
        general_information::MandatoryVoluntaryEventType::Code(code(Some(participation), "CHOS")?),
    );
    event.official_corporate_action_event_identification =
        statement.event.official_id().parse().ok();
    let mut security = UnderlyingSecurity::new();
    match &name.cusip {
        Some(cusip) => {
            use underlying_security::{OtherIdentification, other_identification::Type};
            let id = OtherIdentification::new(cusip.parse()?, Type::Code("CUSP".parse()?));
            security.other_identification.push(id);
        }
        None => security.description = Some("Announced without a CUSIP".parse()?),
    }
    let account = cast::AccountAndStatementDetails::new()
        .with_safekeeping_account(statement.account.parse()?)
        .with_corporate_action_event_and_balance(
            CorporateActionEventAndBalance::new(event, security).with_balance(balances(statement)?),
        );
    let message =
        cast::Message::new(cast::Pagination::new("1".parse()?, true), general, [account].into());
    addressed(message, &id, Some(statement.account), statement.time)
}

fn balances(statement: &Statement<'_>) -> Written<Balance> {
    let Statement { measure, eligible, instructed, .. } = statement;
    let (side, size) = signed(eligible);
    let size = measured!(quantity_choice::signed_quantity::Quantity, measure, size.as_str())?;
    let total =
        QuantityChoice::SignedQuantity(quantity_choice::SignedQuantity::new(side.parse()?, size));
    let mut details = TotalInstructedBalanceDetails::new(balance(*measure, instructed)?);
    for (number, terms, instructed) in &statement.options {
        details.option_details.try_push(option(statement, number, terms, instructed)?)?;
    }
    let uninstructed = balance(*measure, &(eligible - instructed))?;
    Ok(Balance::new(TotalEligibleBalance::QuantityChoice(total), uninstructed, details))
}

fn option(
    statement: &Statement<'_>,
    number: &str,
    terms: &EventOption,
    instructed: &Decimal,
) -> Written<OptionDetails> {
    use option_details::{
        DefaultAction, EventDeadlines, OptionType,
        event_deadlines::{ResponseDeadline, response_deadline},
    };
    let mut deadlines = EventDeadlines::new();
    if let Some(deadline) = statement.event.period(terms).deadline {
        let deadline = DateTime::try_from(&calendar::NEW_YORK.local(deadline))?;
        deadlines.response_deadline =
            Some(ResponseDeadline::Date(response_deadline::Date::DateTime(deadline)));
    }
    let option_type = OptionType::Code(code(Some(&terms.option_type), "OTHR")?);
    Ok(OptionDetails::new(option_type, balance(statement.measure, instructed)?, deadlines)
        .with_option_number(number.parse()?)
        .with_default_action(DefaultAction::DefaultOptionIndicator(terms.is_default)))
}

fn balance(measure: Measure, value: &Decimal) -> Written<UninstructedBalance> {
    use uninstructed_balance::{Balance, balance};
    let (side, size) = signed(value);
    let size = measured!(balance::quantity_choice::Quantity, measure, size.as_str())?;
    Ok(UninstructedBalance::Balance(Balance::new(
        side.parse()?,
        balance::QuantityChoice::Quantity(size),
    )))
}

/// The announced code, or `otherwise` if the statement's list lacks it.
fn code<T: std::str::FromStr>(announced: Option<&str>, otherwise: &str) -> Result<T, T::Err> {
    announced.unwrap_or(otherwise).parse().or_else(|_| otherwise.parse())
}

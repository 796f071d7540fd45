//! ISO's first instruction, and a DTCC extension that stands alone.

use iso_ca_early::{AnyMessage, seev_033_001_01 as instruction, supl_008_001_04 as extension};

use crate::libxml2;

#[test]
fn both_can_be_built_written_and_told_apart() -> Result<(), Box<dyn std::error::Error>> {
    use extension::{OptionalDividend, optional_dividend::BeneficialOwnerQuantity};
    use instruction::{
        corporate_action_general_information::EventType,
        corporate_action_instruction::{
            OptionNumber, OptionType, SecuritiesQuantity,
            securities_quantity::{
                InstructedOrQuantityToReceive,
                instructed_or_quantity_to_receive::InstructedQuantity,
            },
        },
    };

    let all = InstructedQuantity::Code("QALL".parse()?);
    let instruction = instruction::Message::new(
        instruction::Identification::new("ELECT-1".parse()?),
        instruction::CorporateActionGeneralInformation::new(
            "318204561".parse()?,
            EventType::Code("DVOP".parse()?),
        ),
        instruction::AccountDetails::new("4417".parse()?),
        instruction::CorporateActionInstruction::new(
            OptionNumber::Number("002".parse()?),
            OptionType::Code("SECU".parse()?),
            SecuritiesQuantity::new(InstructedOrQuantityToReceive::InstructedQuantity(all)),
        ),
    );
    let dividend =
        OptionalDividend::new(BeneficialOwnerQuantity::Unit("150".parse()?), "2".parse()?);
    let extension = extension::Message::new().with_optional_dividend([dividend].into());

    let written = [instruction.to_xml()?, extension.to_xml()?];
    libxml2::assert_accepts(&written);
    let batch = written.concat();
    let read = AnyMessage::batch(batch.as_bytes()).map(|read| read.map(|read| read.message));
    assert_eq!(read.collect::<Result<Vec<_>, _>>()?, [instruction.into(), extension.into()]);
    Ok(())
}

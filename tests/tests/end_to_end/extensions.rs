//! Extension blocks are found through their `PlcAndNm`.

use dtcc_ca_sr2022::cano::{
    self, supplementary_data::envelope::dtcc_cano_csd_data_sd1::OptionDetails,
};

use crate::messages::{announcement, edited};

/// For each option, the number of conditions in each of its blocks.
fn conditions(xml: &str) -> Vec<String> {
    let notice = cano::Message::parse(xml).unwrap();
    let of_option = notice.corporate_action_option_details.iter().map(|option| {
        let blocks = notice.extensions_of::<OptionDetails>(option);
        let conditions = blocks.iter().flat_map(|block| &block.number_of_conditions);
        Vec::from_iter(conditions.map(|number| number.as_str())).join(" ")
    });
    of_option.collect()
}

#[test]
fn a_block_belongs_to_the_option_that_it_names() {
    let first = "/Document/CorpActnNtfctn/CorpActnOptnDtls[1]";
    let cases = [
        (first, ["1", "2"]),
        ("/Document/CorpActnNtfctn/CorpActnOptnDtls[2]", ["", "1 2"]),
        ("/Document/CorpActnNtfctn/CorpActnOptnDtls[1]/DtDtls", ["1", "2"]),
        ("CorpActnNtfctn/CorpActnOptnDtls[1]", ["1", "2"]),
        ("/Document/CorpActnNtfctn/CorpActnOptnDtls", ["1", "1 2"]),
        ("/Document/CorpActnNtfctn/CorpActnOptnDtls[11]", ["", "2"]),
        ("/Document/CorpActnNtfctn", ["", "2"]),
        ("][", ["", "2"]),
    ];
    for (place, expected) in cases {
        assert_eq!(conditions(&edited(announcement(), first, place)), expected, "{place}");
    }
}

#[test]
fn a_part_knows_its_path_and_a_copy_has_none() {
    let notice = cano::Message::parse(announcement()).unwrap();
    let option = &notice.corporate_action_option_details[1];
    let path = "/Document/CorpActnNtfctn/CorpActnOptnDtls[2]";
    assert_eq!(notice.path_of(option).unwrap(), path);
    assert_eq!(notice.path_of(&option.option_number).unwrap(), format!("{path}/OptnNb"));
    let cash = &option.cash_movement_details[0];
    assert_eq!(notice.path_of(cash).unwrap(), format!("{path}/CshMvmntDtls[1]"));
    assert_eq!(notice.path_of(&option.clone()), None);
}

#[test]
fn an_extension_that_is_not_listed_is_kept_with_a_warning() {
    let xml = edited(announcement(), "supl.001.001.14", "supl.001.001.99");
    let notice = cano::Message::parse(xml).unwrap();
    let other = notice.supplementary_data[0].envelope.as_other().unwrap();
    assert!(other.namespace().ends_with("supl.001.001.99"));
    assert_eq!(Vec::from_iter(notice.check().findings().iter().map(|f| f.code())), ["not-checked"]);
    assert!(notice.to_xml().unwrap().contains("<NbOfConds>2</NbOfConds>"));
}

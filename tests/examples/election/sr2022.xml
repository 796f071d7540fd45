<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented: a dividend with a choice of currency, and then one account's eligible balance. -->
<Batch>
<env:Envelope xmlns:env="CDTS-SUBMIT">
  <env:Body>
    <cdtPrefix><cdtprVersion>01</cdtprVersion></cdtPrefix>
    <cdtBusinessData>
      <AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02">
        <Fr><FIId><FinInstnId><BICFI>DTCYUS33XXX</BICFI></FinInstnId></FIId></Fr>
        <To><FIId><FinInstnId><BICFI>EXMAUS20XXX</BICFI></FinInstnId></FIId></To>
        <BizMsgIdr>NOTICE-41</BizMsgIdr>
        <MsgDefIdr>seev.031.002.12</MsgDefIdr>
        <CreDt>2026-05-04T09:15:00Z</CreDt>
      </AppHdr>
      <Document xmlns="urn:iso:std:iso:20022:tech:xsd:seev.031.002.12">
        <CorpActnNtfctn>
          <NtfctnGnlInf>
            <NtfctnTp>NEWM</NtfctnTp>
            <PrcgSts><Cd><EvtCmpltnsSts>COMP</EvtCmpltnsSts><EvtConfSts>CONF</EvtConfSts></Cd></PrcgSts>
          </NtfctnGnlInf>
          <CorpActnGnlInf>
            <CorpActnEvtId>318204561</CorpActnEvtId>
            <OffclCorpActnEvtId>US318204561</OffclCorpActnEvtId>
            <EvtTp><Cd>DVCA</Cd></EvtTp>
            <MndtryVlntryEvtTp><Cd>CHOS</Cd></MndtryVlntryEvtTp>
            <UndrlygScty><FinInstrmId><Desc>Alder Holdings common stock</Desc></FinInstrmId></UndrlygScty>
          </CorpActnGnlInf>
          <AcctDtls><ForAllAccts><IdCd>GENR</IdCd></ForAllAccts></AcctDtls>
          <CorpActnDtls>
            <DtDtls><RcrdDt><Dt><Dt>2026-05-15</Dt></Dt></RcrdDt></DtDtls>
          </CorpActnDtls>
          <CorpActnOptnDtls>
            <OptnNb>001</OptnNb>
            <OptnTp><Cd>CASH</Cd></OptnTp>
            <CcyOptn>USD</CcyOptn>
            <DfltPrcgOrStgInstr><DfltOptnInd>true</DfltOptnInd></DfltPrcgOrStgInstr>
          </CorpActnOptnDtls>
          <CorpActnOptnDtls>
            <OptnNb>002</OptnNb>
            <OptnTp><Cd>CASH</Cd></OptnTp>
            <CcyOptn>CAD</CcyOptn>
            <DfltPrcgOrStgInstr><DfltOptnInd>false</DfltOptnInd></DfltPrcgOrStgInstr>
            <DtDtls><RspnDdln><Dt><DtTm>2026-05-22T17:00:00</DtTm></Dt></RspnDdln></DtDtls>
            <CshMvmntDtls>
              <CdtDbtInd>CRDT</CdtDbtInd>
              <DtDtls><PmtDt><Dt><Dt>2026-06-01</Dt></Dt></PmtDt></DtDtls>
              <RateAndAmtDtls><WhldgTaxRate><Rate>15.0</Rate></WhldgTaxRate></RateAndAmtDtls>
            </CshMvmntDtls>
          </CorpActnOptnDtls>
          <SplmtryData>
            <Envlp>
              <Document xmlns="urn:iso:std:iso:20022:tech:xsd:supl.001.001.14">
                <DTCCCANOCSDDataSD1>
                  <OptnDtls>
                    <PlcAndNm>/Document/CorpActnNtfctn/CorpActnOptnDtls[1]</PlcAndNm>
                    <NbOfConds>1</NbOfConds>
                  </OptnDtls>
                  <OptnDtls>
                    <PlcAndNm>/Document/CorpActnNtfctn/CorpActnOptnDtls[2]</PlcAndNm>
                    <NbOfConds>2</NbOfConds>
                  </OptnDtls>
                </DTCCCANOCSDDataSD1>
              </Document>
            </Envlp>
          </SplmtryData>
        </CorpActnNtfctn>
      </Document>
    </cdtBusinessData>
  </env:Body>
</env:Envelope>
<env:Envelope xmlns:env="CDTS-SUBMIT">
  <env:Body>
    <cdtBusinessData>
      <Document xmlns="urn:iso:std:iso:20022:tech:xsd:seev.031.002.12">
        <CorpActnNtfctn>
          <NtfctnGnlInf>
            <NtfctnTp>NEWM</NtfctnTp>
            <PrcgSts><Cd><EvtCmpltnsSts>COMP</EvtCmpltnsSts><EvtConfSts>CONF</EvtConfSts></Cd></PrcgSts>
          </NtfctnGnlInf>
          <CorpActnGnlInf>
            <CorpActnEvtId>318204561</CorpActnEvtId>
            <OffclCorpActnEvtId>US318204561</OffclCorpActnEvtId>
            <EvtTp><Cd>DVCA</Cd></EvtTp>
            <MndtryVlntryEvtTp><Cd>CHOS</Cd></MndtryVlntryEvtTp>
            <UndrlygScty><FinInstrmId><Desc>Alder Holdings common stock</Desc></FinInstrmId></UndrlygScty>
          </CorpActnGnlInf>
          <AcctDtls>
            <AcctsListAndBalDtls>
              <SfkpgAcct>00004417</SfkpgAcct>
              <Bal><TtlElgblBal><Bal><QtyChc>
                <SgndQty><ShrtLngPos>LONG</ShrtLngPos><Qty><Unit>1250.5</Unit></Qty></SgndQty>
              </QtyChc></Bal></TtlElgblBal></Bal>
            </AcctsListAndBalDtls>
          </AcctDtls>
        </CorpActnNtfctn>
      </Document>
    </cdtBusinessData>
  </env:Body>
</env:Envelope>
</Batch>

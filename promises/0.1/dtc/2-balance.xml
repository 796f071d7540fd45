<!-- Account 42 holds 1,000 shares. -->
<Messages>
  <AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02">
    <Fr><OrgId><Nm>DTC</Nm></OrgId></Fr>
    <To><OrgId><Nm>Example Bank</Nm></OrgId></To>
    <BizMsgIdr>CANO-2</BizMsgIdr>
    <MsgDefIdr>seev.031.002.12</MsgDefIdr>
    <CreDt>2026-03-02T21:00:00</CreDt>
  </AppHdr>
  <Document xmlns="urn:iso:std:iso:20022:tech:xsd:seev.031.002.12">
    <CorpActnNtfctn>
      <NtfctnGnlInf>
        <NtfctnTp>NEWM</NtfctnTp>
        <PrcgSts><Cd><EvtCmpltnsSts>COMP</EvtCmpltnsSts><EvtConfSts>CONF</EvtConfSts></Cd></PrcgSts>
      </NtfctnGnlInf>
      <CorpActnGnlInf>
        <CorpActnEvtId>310500</CorpActnEvtId>
        <OffclCorpActnEvtId>US310500</OffclCorpActnEvtId>
        <EvtPrcgTp><Cd>DISN</Cd></EvtPrcgTp>
        <EvtTp><Cd>DVOP</Cd></EvtTp>
        <MndtryVlntryEvtTp><Cd>CHOS</Cd></MndtryVlntryEvtTp>
        <UndrlygScty>
          <FinInstrmId><OthrId><Id>123456782</Id><Tp><Cd>CUSP</Cd></Tp></OthrId></FinInstrmId>
        </UndrlygScty>
      </CorpActnGnlInf>
      <AcctDtls>
        <AcctsListAndBalDtls>
          <SfkpgAcct>00000042</SfkpgAcct>
          <Bal>
            <TtlElgblBal>
              <Bal>
                <QtyChc>
                  <SgndQty><ShrtLngPos>LONG</ShrtLngPos><Qty><Unit>1000</Unit></Qty></SgndQty>
                </QtyChc>
              </Bal>
            </TtlElgblBal>
          </Bal>
        </AcctsListAndBalDtls>
      </AcctDtls>
    </CorpActnNtfctn>
  </Document>
</Messages>
